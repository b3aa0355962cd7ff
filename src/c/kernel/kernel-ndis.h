// Lists of the driver's own, packets, the registry, devices, and a filter's start.

// Every list from above carries this UDP datagram, in an Ethernet frame.
static const UCHAR Frame[60] = {
    2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1, 0x08, 0x00,
    0x45, 0, 0, 46, 0, 1, 0, 0, 64, 17, 0xf6, 0xba, 192, 0, 2, 1, 192, 0, 2, 2,
    0xc0, 0x00, 0, 9, 0, 26,
};

static PMDL Describe(PMDL Mdl, PVOID Address, ULONG Length)
{
    Mdl->MappedSystemVa = Mdl->StartVa = Address;
    Mdl->ByteCount = Length;
    return Mdl;
}

static PNET_BUFFER Buffer(PMDL Mdl, ULONG Offset, ULONG Length)
{
    PNET_BUFFER buffer = NdisCheckAllocate(sizeof(NET_BUFFER), TRUE);
    buffer->MdlChain = buffer->CurrentMdl = Mdl;
    buffer->DataOffset = buffer->CurrentMdlOffset = Offset;
    buffer->DataLength = Length;
    return buffer;
}

static PNET_BUFFER BufferWithData(ULONG Length)
{
    PMDL mdl = NdisCheckAllocate(sizeof(MDL) + Length, TRUE);
    return Buffer(Describe(mdl, mdl + 1, Length), 0, Length);
}

// The simulator calls this when a list's FirstNetBuffer is first read.
PNET_BUFFER NdisCheckPacket(VOID)
{
    PNET_BUFFER buffer = BufferWithData(sizeof(Frame));
    memcpy(buffer->CurrentMdl->MappedSystemVa, Frame, sizeof(Frame));
    return buffer;
}

PMDL NdisAllocateMdl(NDIS_HANDLE Handle, PVOID Address, UINT Length) { return Describe(NdisCheckAllocate(sizeof(MDL), TRUE), Address, Length); }
VOID NdisFreeMdl(PMDL Mdl) { NdisCheckFree(Mdl); }

PVOID NdisGetDataBuffer(PNET_BUFFER Nb, ULONG Needed, PVOID Storage, UINT AlignMultiple, UINT AlignOffset)
{
    if (Needed > Nb->DataLength) return NULL;
    if (Needed > Nb->CurrentMdl->ByteCount - Nb->CurrentMdlOffset) NdisCheckGuess("NdisGetDataBuffer across MDLs");
    return (PUCHAR)Nb->CurrentMdl->MappedSystemVa + Nb->CurrentMdlOffset;
}

typedef struct {
    NDIS_HANDLE Owner;
    NET_BUFFER_LIST_POOL_PARAMETERS Parameters;
} POOL;

NDIS_HANDLE NdisAllocateNetBufferListPool(NDIS_HANDLE Handle, PNET_BUFFER_LIST_POOL_PARAMETERS Parameters)
{
    POOL *pool = NdisCheckAllocate(sizeof(POOL), FALSE);
    *pool = (POOL){ Handle, *Parameters };
    return pool;
}

VOID NdisFreeNetBufferListPool(NDIS_HANDLE Pool) { NdisCheckFree(Pool); }

NDIS_STATUS NdisAllocateNetBufferListContext(PNET_BUFFER_LIST Nbl, USHORT Size, USHORT BackFill, ULONG Tag)
{
    PNET_BUFFER_LIST_CONTEXT context = NdisCheckAllocate(sizeof(NET_BUFFER_LIST_CONTEXT) + Size, FALSE);
    context->Next = Nbl->Context;
    context->Size = Size;
    context->Offset = 0;
    Nbl->Context = context;
    return NDIS_STATUS_SUCCESS;
}

VOID NdisFreeNetBufferListContext(PNET_BUFFER_LIST Nbl, USHORT Size)
{
    PNET_BUFFER_LIST_CONTEXT context = Nbl->Context;
    Nbl->Context = context->Next;
    NdisCheckFree(context);
}

static PNET_BUFFER_LIST FromPool(POOL *Pool, USHORT ContextSize, PNET_BUFFER First)
{
    PNET_BUFFER_LIST nbl = NdisCheckAllocateList(Pool ? Pool->Owner : NULL);
    USHORT size = max(ContextSize, Pool ? Pool->Parameters.ContextSize : 0);
    nbl->NdisPoolHandle = Pool;
    nbl->FirstNetBuffer = First;
    if (size) NdisAllocateNetBufferListContext(nbl, size, 0, 0);
    return nbl;
}

PNET_BUFFER_LIST NdisAllocateNetBufferList(NDIS_HANDLE Pool, USHORT ContextSize, USHORT BackFill)
{
    PNET_BUFFER_LIST_POOL_PARAMETERS parameters = &((POOL *)Pool)->Parameters;
    return FromPool(Pool, ContextSize, parameters->fAllocateNetBuffer ? BufferWithData(parameters->DataSize) : NULL);
}

PNET_BUFFER_LIST NdisAllocateNetBufferAndNetBufferList(NDIS_HANDLE Pool, USHORT ContextSize, USHORT BackFill, PMDL Mdl, ULONG Offset, SIZE_T Length)
{
    return FromPool(Pool, ContextSize, Buffer(Mdl, Offset, Length));
}

PNET_BUFFER_LIST NdisAllocateCloneNetBufferList(PNET_BUFFER_LIST Original, NDIS_HANDLE ListPool, NDIS_HANDLE BufferPool, ULONG Flags)
{
    PNET_BUFFER first = Original->FirstNetBuffer;
    return FromPool(ListPool, 0, first ? Buffer(first->CurrentMdl, first->CurrentMdlOffset, first->DataLength) : NULL);
}

VOID NdisFreeCloneNetBufferList(PNET_BUFFER_LIST Nbl, ULONG Flags) { NdisFreeNetBufferList(Nbl); }
VOID NdisCopySendNetBufferListInfo(PNET_BUFFER_LIST To, PNET_BUFFER_LIST From) { NDIS_SET_NET_BUFFER_LIST_CANCEL_ID(To, NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(From)); }
UCHAR NdisGeneratePartialCancelId(VOID) { return 0x51; }

// The registry is empty, so a driver keeps its defaults.
NDIS_STATUS NdisOpenConfigurationEx(PNDIS_CONFIGURATION_OBJECT Object, PNDIS_HANDLE Configuration)
{
    *Configuration = NdisCheckAllocate(1, TRUE);
    return NDIS_STATUS_SUCCESS;
}

VOID NdisReadConfiguration(PNDIS_STATUS Status, PNDIS_CONFIGURATION_PARAMETER *Value, NDIS_HANDLE Configuration, PNDIS_STRING Keyword, NDIS_PARAMETER_TYPE Type)
{
    *Status = NDIS_STATUS_FAILURE;
}

VOID NdisCloseConfiguration(NDIS_HANDLE Configuration) { NdisCheckFree(Configuration); }

// A device can be made, and no request ever comes to it.
NTSTATUS IoCreateDevice(PDRIVER_OBJECT Driver, ULONG ExtensionSize, PUNICODE_STRING Name, ULONG Type, ULONG Characteristics, BOOLEAN Exclusive, PDEVICE_OBJECT *Device)
{
    PDEVICE_OBJECT device = *Device = NdisCheckAllocate(sizeof(DEVICE_OBJECT), TRUE);
    device->DriverObject = Driver;
    device->DeviceExtension = NdisCheckAllocate(ExtensionSize, TRUE);
    if (Driver) Driver->DeviceObject = device;
    return STATUS_SUCCESS;
}

NDIS_STATUS NdisRegisterDeviceEx(NDIS_HANDLE Handle, PNDIS_DEVICE_OBJECT_ATTRIBUTES Attributes, PDEVICE_OBJECT *Device, PNDIS_HANDLE DeviceHandle)
{
    IoCreateDevice(NULL, Attributes->ExtensionSize, NULL, 0, 0, FALSE, Device);
    *DeviceHandle = *Device;
    return NDIS_STATUS_SUCCESS;
}

VOID NdisDeregisterDeviceEx(NDIS_HANDLE DeviceHandle) {}
VOID NdisFDeregisterFilterDriver(NDIS_HANDLE DriverHandle) {}
VOID NdisFIndicateStatus(NDIS_HANDLE NdisFilterHandle, PNDIS_STATUS_INDICATION Indication) {}

static struct {
    FILTER_ATTACH *Attach;
    FILTER_SET_MODULE_OPTIONS *SetOptions;
    FILTER_RESTART *Restart;
    FILTER_PAUSE *Pause;
    ULONG Attached;
} Filter;

static const NDIS_STRING Name = NDIS_STRING_CONST("\\Device\\{00000000-0000-0000-0000-000000000001}");

static NDIS_STATUS Attach(NDIS_HANDLE Handle, NDIS_HANDLE Context)
{
    NDIS_FILTER_ATTACH_PARAMETERS parameters = { 0 };
    parameters.Header.Revision = 4;
    parameters.IfIndex = parameters.BaseMiniportIfIndex = parameters.NetLuid.Value = parameters.BaseMiniportNetLuid.Value = ++Filter.Attached;
    parameters.FilterModuleGuidName = parameters.BaseMiniportInstanceName = parameters.BaseMiniportName = (PNDIS_STRING)&Name;
    parameters.MediaConnectState = MediaConnectStateConnected;
    parameters.XmitLinkSpeed = parameters.RcvLinkSpeed = 1000000000;
    parameters.MiniportPhysicalMediaType = NdisPhysicalMedium802_3;
    parameters.MacAddressLength = ETH_LENGTH_OF_ADDRESS;
    return Filter.Attach(Handle, Context, &parameters);
}

static NDIS_STATUS Restart(NDIS_HANDLE Context)
{
    NDIS_FILTER_RESTART_PARAMETERS parameters = { 0 };
    if (Filter.SetOptions) Filter.SetOptions(Context);
    return Filter.Restart(Context, &parameters);
}

static NDIS_STATUS Pause(NDIS_HANDLE Context)
{
    NDIS_FILTER_PAUSE_PARAMETERS parameters = { 0 };
    return Filter.Pause(Context, &parameters);
}

// The driver below supports no request, and says so at once.
NDIS_STATUS NdisFOidRequest(NDIS_HANDLE NdisFilterHandle, PNDIS_OID_REQUEST Request)
{
    NdisCheckGuess("NdisFOidRequest");
    return NDIS_STATUS_NOT_SUPPORTED;
}

NDIS_STATUS NdisFRegisterFilterDriver(PDRIVER_OBJECT DriverObject, NDIS_HANDLE Context, PNDIS_FILTER_DRIVER_CHARACTERISTICS Given, PNDIS_HANDLE DriverHandle)
{
    if (!Given->AttachHandler) NdisCheckRefuse("AttachHandler");
    if (!Given->DetachHandler) NdisCheckRefuse("DetachHandler");
    if (!Given->RestartHandler) NdisCheckRefuse("RestartHandler");
    if (!Given->PauseHandler) NdisCheckRefuse("PauseHandler");
    Filter.Attach = Given->AttachHandler;
    Filter.SetOptions = Given->SetFilterModuleOptionsHandler;
    Filter.Restart = Given->RestartHandler;
    Filter.Pause = Given->PauseHandler;
    *DriverHandle = NdisCheckAllocate(0, FALSE);
    NdisCheckRegister(Context, Attach, Given->DetachHandler, Restart, Pause);
    NdisCheckSetDataPath(Given->SendNetBufferListsHandler, Given->SendNetBufferListsCompleteHandler, Given->CancelSendNetBufferListsHandler);
    return Given->SetOptionsHandler ? Given->SetOptionsHandler(*DriverHandle, Context) : NDIS_STATUS_SUCCESS;
}

NDIS_STATUS NdisSetOptionalHandlers(NDIS_HANDLE Handle, PNDIS_DRIVER_OPTIONAL_HANDLERS Handlers)
{
    PNDIS_FILTER_PARTIAL_CHARACTERISTICS given = (PVOID)Handlers;
    if (given->Header.Type == NDIS_OBJECT_TYPE_FILTER_PARTIAL_CHARACTERISTICS)
        NdisCheckSetDataPath(given->SendNetBufferListsHandler, given->SendNetBufferListsCompleteHandler, given->CancelSendNetBufferListsHandler);
    return NDIS_STATUS_SUCCESS;
}

// The simulator starts a driver with this.
NTSTATUS NdisCheckStart(PDRIVER_INITIALIZE DriverEntry)
{
    return DriverEntry(NdisCheckAllocate(sizeof(DRIVER_OBJECT), TRUE), (PUNICODE_STRING)&Name);
}
