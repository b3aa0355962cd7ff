// Net buffer lists, their buffers and their pools.
#pragma once

typedef struct _NDIS_OBJECT_HEADER { UCHAR Type; UCHAR Revision; USHORT Size; } NDIS_OBJECT_HEADER, *PNDIS_OBJECT_HEADER;
#define NDIS_OBJECT_TYPE_DEFAULT 0x80
#define NDIS_OBJECT_REVISION_1 1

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
    IPsecOffloadV2TunnelNetBufferListInfo,
    IPsecOffloadV2HeaderNetBufferListInfo,
    NetBufferListCorrelationId,
    NetBufferListFilteringInfo,
    MediaSpecificInformationEx,
    NblOriginalInterfaceIfIndex,
    TcpReceiveBytesTransferred,
    SwitchForwardingReserved,
    SwitchForwardingDetail,
    VirtualSubnetInfo,
    IMReserved,
    TcpRecvSegCoalesceInfo,
    UdpSegmentationOffloadInfo = TcpRecvSegCoalesceInfo,
    RscTcpTimestampDelta,
    MaxNetBufferListInfo = 27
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
#define NET_BUFFER_LIST_SET_HASH_VALUE(Nbl, Value) (NET_BUFFER_LIST_INFO(Nbl, NetBufferListHashValue) = UlongToPtr(Value))
#define NdisGetPoolFromNetBufferList(Nbl) ((Nbl)->NdisPoolHandle)
#define NdisTestNblFlag(Nbl, Flag) (((Nbl)->NblFlags & (Flag)) != 0)
#define NdisTestNblFlags(Nbl, Flags) (((Nbl)->NblFlags & (Flags)) == (Flags))
#define NdisSetNblFlag(Nbl, Flag) ((Nbl)->NblFlags |= (Flag))
#define NdisClearNblFlag(Nbl, Flag) ((Nbl)->NblFlags &= ~(Flag))
#define NBL_TEST_FLAG(Nbl, Flag) (((Nbl)->Flags & (Flag)) != 0)
#define NBL_SET_FLAG(Nbl, Flag) ((Nbl)->Flags |= (Flag))
#define NBL_CLEAR_FLAG(Nbl, Flag) ((Nbl)->Flags &= ~(Flag))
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

#define NDIS_NBL_FLAGS_SEND_READ_ONLY 0x1
#define NDIS_NBL_FLAGS_RECV_READ_ONLY 0x2
#define NDIS_NBL_FLAGS_HD_SPLIT 0x100
#define NDIS_NBL_FLAGS_IS_IPV4 0x200
#define NDIS_NBL_FLAGS_IS_IPV6 0x400
#define NDIS_NBL_FLAGS_IS_TCP 0x800
#define NDIS_NBL_FLAGS_IS_UDP 0x1000
#define NDIS_NBL_FLAGS_SPLIT_AT_UPPER_LAYER_PROTOCOL_HEADER 0x2000
#define NDIS_NBL_FLAGS_SPLIT_AT_UPPER_LAYER_PROTOCOL_PAYLOAD 0x4000
#define NDIS_NBL_FLAGS_IS_LOOPBACK_PACKET 0x8000
#define NDIS_NBL_FLAGS_CAPTURE_TIMESTAMP_ON_TRANSMIT 0x10000
#define NBL_FLAGS_NDIS_RESERVED 0xFFC
#define NBL_FLAGS_MINIPORT_RESERVED 0xF000
#define NBL_FLAGS_SCRATCH 0xF0000
#define NBL_FLAGS_PROTOCOL_RESERVED 0xFFF00003
#define NDIS_ETH_TYPE_IPV4 0x800
#define NDIS_ETH_TYPE_ARP 0x806
#define NDIS_ETH_TYPE_802_1Q 0x8100
#define NDIS_ETH_TYPE_IPV6 0x86DD
#define NDIS_ETH_TYPE_SLOW_PROTOCOL 0x8809
#define NDIS_ETH_TYPE_802_1X 0x888E

typedef struct _NDIS_NET_BUFFER_LIST_8021Q_INFO {
    union {
        struct { UINT32 UserPriority : 3, CanonicalFormatId : 1, VlanId : 12, Reserved : 16; } TagHeader;
        struct { UINT32 UserPriority : 3, CanonicalFormatId : 1, VlanId : 12, WMMInfo : 4, Reserved : 12; } WLanTagHeader;
        PVOID Value;
    };
} NDIS_NET_BUFFER_LIST_8021Q_INFO, *PNDIS_NET_BUFFER_LIST_8021Q_INFO;
#define NDIS_GET_NET_BUFFER_LIST_VLAN_ID(Nbl) (PtrToUlong(NET_BUFFER_LIST_INFO(Nbl, Ieee8021QNetBufferListInfo)) >> 4 & 0xfff)

#define NDIS_DEFAULT_PORT_NUMBER ((NDIS_PORT_NUMBER)0)
#define NDIS_SEND_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_SEND_FLAGS_CHECK_FOR_LOOPBACK 0x2
#define NDIS_SEND_FLAGS_SINGLE_QUEUE 0x4
#define NDIS_SEND_FLAGS_SWITCH_DESTINATION_GROUP 0x10
#define NDIS_SEND_FLAGS_SWITCH_SINGLE_SOURCE 0x20
#define NDIS_SEND_COMPLETE_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_SEND_COMPLETE_FLAGS_SINGLE_QUEUE 0x2
#define NDIS_SEND_COMPLETE_FLAGS_SWITCH_SINGLE_SOURCE 0x4
#define NDIS_RETURN_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_RETURN_FLAGS_SINGLE_QUEUE 0x2
#define NDIS_RETURN_FLAGS_SWITCH_SINGLE_SOURCE 0x4
#define NDIS_RECEIVE_FLAGS_DISPATCH_LEVEL 0x1
#define NDIS_RECEIVE_FLAGS_RESOURCES 0x2
#define NDIS_RECEIVE_FLAGS_SINGLE_ETHER_TYPE 0x100
#define NDIS_RECEIVE_FLAGS_SINGLE_VLAN 0x200
#define NDIS_RECEIVE_FLAGS_PERFECT_FILTERED 0x400
#define NDIS_RECEIVE_FLAGS_SINGLE_QUEUE 0x800
#define NDIS_RECEIVE_FLAGS_SHARED_MEMORY_INFO_VALID 0x1000
#define NDIS_RECEIVE_FLAGS_MORE_NBLS 0x2000
#define NDIS_RECEIVE_FLAGS_SWITCH_DESTINATION_GROUP 0x4000
#define NDIS_RECEIVE_FLAGS_SWITCH_SINGLE_SOURCE 0x8000
#define NDIS_TEST_SEND_FLAG(Flags, Flag) (((Flags) & (Flag)) == (Flag))
#define NDIS_SET_SEND_FLAG(Flags, Flag) ((Flags) |= (Flag))
#define NDIS_CLEAR_SEND_FLAG(Flags, Flag) ((Flags) &= ~(Flag))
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
#define NDIS_PROTOCOL_ID_DEFAULT 0x0
#define NDIS_PROTOCOL_ID_TCP_IP 0x2
#define NDIS_PROTOCOL_ID_IP6 0x3
#define NDIS_PROTOCOL_ID_IPX 0x6
#define NDIS_PROTOCOL_ID_NBF 0x7
#define NDIS_PROTOCOL_ID_MASK 0xF
#define NDIS_PROTOCOL_ID_MAX 0xF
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
