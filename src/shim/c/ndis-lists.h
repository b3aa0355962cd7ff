// Net buffer lists, their buffers and their pools.
#pragma once

typedef struct _NDIS_OBJECT_HEADER { UCHAR Type; UCHAR Revision; USHORT Size; } NDIS_OBJECT_HEADER, *PNDIS_OBJECT_HEADER;
#define NDIS_OBJECT_TYPE_DEFAULT 0x80

typedef struct DECLSPEC_ALIGN(16) _NET_BUFFER {
    struct _NET_BUFFER *Next;
    PMDL CurrentMdl;
    ULONG CurrentMdlOffset;
    union { ULONG DataLength; SIZE_T stDataLength; };
    PMDL MdlChain;
    ULONG DataOffset, Padding;
    USHORT ChecksumBias, Reserved;
    NDIS_HANDLE NdisPoolHandle;
    PVOID NdisReserved[2], ProtocolReserved[6], MiniportReserved[4];
    NDIS_PHYSICAL_ADDRESS DataPhysicalAddress;
    PVOID SharedMemoryInfo;
} NET_BUFFER, *PNET_BUFFER;

typedef struct _NET_BUFFER_LIST_CONTEXT {
    struct _NET_BUFFER_LIST_CONTEXT *Next;
    USHORT Size, Offset;
    DECLSPEC_ALIGN(16) UCHAR ContextData[];
} NET_BUFFER_LIST_CONTEXT, *PNET_BUFFER_LIST_CONTEXT;

typedef enum _NDIS_NET_BUFFER_LIST_INFO {
    TcpIpChecksumNetBufferListInfo,
    IPsecOffloadV1NetBufferListInfo,
    TcpLargeSendNetBufferListInfo,
    ClassificationHandleNetBufferListInfo,
    Ieee8021QNetBufferListInfo,
    NetBufferListCancelId,
    MediaSpecificInformation,
    NetBufferListFrameType,
    NetBufferListProtocolId = NetBufferListFrameType,
    NetBufferListHashValue,
    NetBufferListHashInfo,
    WfpNetBufferListInfo,
    MaxNetBufferListInfo = 26
} NDIS_NET_BUFFER_LIST_INFO;

typedef struct DECLSPEC_ALIGN(16) _NET_BUFFER_LIST {
    struct _NET_BUFFER_LIST *Next;
    PNET_BUFFER FirstNetBuffer;
    PNET_BUFFER_LIST_CONTEXT Context;
    struct _NET_BUFFER_LIST *ParentNetBufferList;
    NDIS_HANDLE NdisPoolHandle;
    PVOID Padding;
    PVOID NdisReserved[2], ProtocolReserved[4], MiniportReserved[2];
    PVOID Scratch;
    NDIS_HANDLE SourceHandle;
    ULONG NblFlags;
    LONG ChildRefCount;
    ULONG Flags;
    NDIS_STATUS Status;
    PVOID NetBufferListInfo[MaxNetBufferListInfo];
} NET_BUFFER_LIST, *PNET_BUFFER_LIST;

// By way of this, the checker tells the getter from a read of the slot itself.
PVOID *NdisCheckCancelIdOf(const NET_BUFFER_LIST *Nbl);
#define NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(Nbl) (*NdisCheckCancelIdOf(Nbl))
#define NDIS_SET_NET_BUFFER_LIST_CANCEL_ID(Nbl, Id) ((Nbl)->NetBufferListInfo[NetBufferListCancelId] = (Id))
#define NET_BUFFER_LIST_INFO(Nbl, Slot) ((Nbl)->NetBufferListInfo[Slot])
#define NET_BUFFER_LIST_NEXT_NBL(Nbl) ((Nbl)->Next)
#define NET_BUFFER_LIST_FIRST_NB(Nbl) ((Nbl)->FirstNetBuffer)
#define NET_BUFFER_LIST_STATUS(Nbl) ((Nbl)->Status)
#define NET_BUFFER_LIST_FLAGS(Nbl) ((Nbl)->Flags)
#define NET_BUFFER_LIST_NBL_FLAGS(Nbl) ((Nbl)->NblFlags)
#define NET_BUFFER_LIST_MINIPORT_RESERVED(Nbl) ((Nbl)->MiniportReserved)
#define NET_BUFFER_LIST_PROTOCOL_RESERVED(Nbl) ((Nbl)->ProtocolReserved)
#define NET_BUFFER_LIST_CONTEXT_DATA_START(Nbl) ((PUCHAR)((Nbl)->Context + 1) + (Nbl)->Context->Offset)
#define NET_BUFFER_LIST_CONTEXT_DATA_SIZE(Nbl) ((Nbl)->Context->Size - (Nbl)->Context->Offset)
#define NET_BUFFER_LIST_GET_HASH_VALUE(Nbl) PtrToUlong(NET_BUFFER_LIST_INFO(Nbl, NetBufferListHashValue))
#define NdisGetPoolFromNetBufferList(Nbl) ((Nbl)->NdisPoolHandle)
#define NdisTestNblFlag(Nbl, Flag) (((Nbl)->NblFlags & (Flag)) != 0)
#define NdisSetNblFlag(Nbl, Flag) ((Nbl)->NblFlags |= (Flag))
#define NdisClearNblFlag(Nbl, Flag) ((Nbl)->NblFlags &= ~(Flag))
#define NET_BUFFER_NEXT_NB(Nb) ((Nb)->Next)
#define NET_BUFFER_FIRST_MDL(Nb) ((Nb)->MdlChain)
#define NET_BUFFER_CURRENT_MDL(Nb) ((Nb)->CurrentMdl)
#define NET_BUFFER_CURRENT_MDL_OFFSET(Nb) ((Nb)->CurrentMdlOffset)
#define NET_BUFFER_DATA_LENGTH(Nb) ((Nb)->DataLength)
#define NET_BUFFER_DATA_OFFSET(Nb) ((Nb)->DataOffset)
#define NET_BUFFER_MINIPORT_RESERVED(Nb) ((Nb)->MiniportReserved)
#define NET_BUFFER_PROTOCOL_RESERVED(Nb) ((Nb)->ProtocolReserved)
#define NDIS_MDL_LINKAGE(Mdl) ((Mdl)->Next)
#define NdisGetNextMdl(Mdl, After) { *(After) = (Mdl)->Next; }
#define NdisQueryMdl(Mdl, Address, Length, Priority) \
    { if (Address) *(PVOID *)(Address) = (Mdl)->MappedSystemVa; *(Length) = (Mdl)->ByteCount; }

#define NDIS_DEFAULT_PORT_NUMBER ((NDIS_PORT_NUMBER)0)
#define NDIS_SEND_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_SEND_FLAGS_CHECK_FOR_LOOPBACK 0x2
#define NDIS_SEND_COMPLETE_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_RETURN_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_RECEIVE_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_RECEIVE_FLAGS_RESOURCES 0x2
#define NDIS_TEST_SEND_FLAG(Flags, Flag) (((Flags) & (Flag)) == (Flag))
#define NDIS_SET_SEND_FLAG(Flags, Flag) ((Flags) |= (Flag))
#define NDIS_TEST_SEND_COMPLETE_FLAG NDIS_TEST_SEND_FLAG
#define NDIS_SET_SEND_COMPLETE_FLAG NDIS_SET_SEND_FLAG
#define NDIS_TEST_RECEIVE_FLAG NDIS_TEST_SEND_FLAG
#define NDIS_SET_RECEIVE_FLAG NDIS_SET_SEND_FLAG
#define NDIS_SET_RETURN_FLAG NDIS_SET_SEND_FLAG
#define NDIS_TEST_SEND_AT_DISPATCH_LEVEL(Flags) NDIS_TEST_SEND_FLAG(Flags, NDIS_SEND_FLAGS_DISPATCH_LEVEL)
#define NDIS_TEST_SEND_COMPLETE_AT_DISPATCH_LEVEL NDIS_TEST_SEND_AT_DISPATCH_LEVEL
#define NDIS_TEST_RECEIVE_AT_DISPATCH_LEVEL NDIS_TEST_SEND_AT_DISPATCH_LEVEL
#define NDIS_TEST_RETURN_AT_DISPATCH_LEVEL NDIS_TEST_SEND_AT_DISPATCH_LEVEL
#define NDIS_TEST_RECEIVE_CANNOT_PEND(Flags) NDIS_TEST_SEND_FLAG(Flags, NDIS_RECEIVE_FLAGS_RESOURCES)
#define NDIS_TEST_RECEIVE_CAN_PEND(Flags) (!NDIS_TEST_RECEIVE_CANNOT_PEND(Flags))

typedef struct _NET_BUFFER_LIST_POOL_PARAMETERS {
    NDIS_OBJECT_HEADER Header;
    UCHAR ProtocolId;
    BOOLEAN fAllocateNetBuffer;
    USHORT ContextSize;
    ULONG PoolTag, DataSize, Flags;
} NET_BUFFER_LIST_POOL_PARAMETERS, *PNET_BUFFER_LIST_POOL_PARAMETERS;
#define NET_BUFFER_LIST_POOL_PARAMETERS_REVISION_1 1
#define NDIS_SIZEOF_NET_BUFFER_LIST_POOL_PARAMETERS_REVISION_1 RTL_SIZEOF_THROUGH_FIELD(NET_BUFFER_LIST_POOL_PARAMETERS, DataSize)
#define NDIS_PROTOCOL_ID_DEFAULT 0
#define NDIS_CLONE_FLAGS_USE_ORIGINAL_MDLS 0x2

_IRQL_requires_max_(DISPATCH_LEVEL) NDIS_HANDLE NdisAllocateNetBufferListPool(NDIS_HANDLE Handle, PNET_BUFFER_LIST_POOL_PARAMETERS Parameters);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeNetBufferListPool(NDIS_HANDLE Pool);
_IRQL_requires_max_(DISPATCH_LEVEL) PNET_BUFFER_LIST NdisAllocateNetBufferList(NDIS_HANDLE Pool, USHORT ContextSize, USHORT BackFill);
_IRQL_requires_max_(DISPATCH_LEVEL) PNET_BUFFER_LIST NdisAllocateNetBufferAndNetBufferList(NDIS_HANDLE Pool, USHORT ContextSize, USHORT BackFill, PMDL Mdl, ULONG Offset, SIZE_T Length);
_IRQL_requires_max_(DISPATCH_LEVEL) PNET_BUFFER_LIST NdisAllocateCloneNetBufferList(PNET_BUFFER_LIST Original, NDIS_HANDLE ListPool, NDIS_HANDLE BufferPool, ULONG Flags);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeNetBufferList(PNET_BUFFER_LIST Nbl);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeCloneNetBufferList(PNET_BUFFER_LIST Nbl, ULONG Flags);
_IRQL_requires_max_(DISPATCH_LEVEL) NDIS_STATUS NdisAllocateNetBufferListContext(PNET_BUFFER_LIST Nbl, USHORT Size, USHORT BackFill, ULONG Tag);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeNetBufferListContext(PNET_BUFFER_LIST Nbl, USHORT Size);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisCopySendNetBufferListInfo(PNET_BUFFER_LIST To, PNET_BUFFER_LIST From);
_IRQL_requires_max_(DISPATCH_LEVEL) UCHAR NdisGeneratePartialCancelId(VOID);
_IRQL_requires_max_(DISPATCH_LEVEL) PMDL NdisAllocateMdl(NDIS_HANDLE Handle, PVOID Address, UINT Length);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeMdl(PMDL Mdl);
_IRQL_requires_max_(DISPATCH_LEVEL) PVOID NdisGetDataBuffer(PNET_BUFFER Nb, ULONG Needed, PVOID Storage, UINT AlignMultiple, UINT AlignOffset);
