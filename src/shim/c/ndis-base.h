// Numbers, statuses, strings and memory.
#pragma once

#define NTDDI_WINXP 0x05010000
#define NTDDI_VISTA 0x06000000
#define NTDDI_LONGHORN NTDDI_VISTA
#define NTDDI_WIN7 0x06010000
#define NTDDI_WIN8 0x06020000
#define NTDDI_WINBLUE 0x06030000
#define NTDDI_WIN10 0x0A000000
#ifndef NTDDI_VERSION
#define NTDDI_VERSION NTDDI_WIN10
#endif
#define ALLOC_PRAGMA 1

#define VOID void
#define CONST const
#define EXTERN_C extern
#define FORCEINLINE __forceinline
#define DECLSPEC_ALIGN(Bytes) __declspec(align(Bytes))
#define NULL ((void *)0)
#define TRUE 1
#define FALSE 0
#define ANYSIZE_ARRAY 1
#define PAGE_SIZE 0x1000
#define MEMORY_ALLOCATION_ALIGNMENT 16
#define SYSTEM_CACHE_ALIGNMENT_SIZE 64
#define MAXUCHAR 0xff
#define MAXUSHORT 0xffff
#define MAXLONG 0x7fffffff
#define MAXULONG 0xffffffff
#define MAXULONG_PTR (~(ULONG_PTR)0)

typedef void *PVOID, *HANDLE, **PHANDLE, *NDIS_HANDLE, **PNDIS_HANDLE;
typedef char CHAR, CCHAR, *PCHAR, *PSTR, *LPSTR;
typedef const char *PCSTR, *LPCSTR, *PCCH;
typedef signed char INT8;
typedef unsigned char UCHAR, *PUCHAR, BYTE, *PBYTE, UINT8, *PUINT8, BOOLEAN, *PBOOLEAN, KIRQL, *PKIRQL;
typedef short SHORT, CSHORT, *PSHORT, INT16;
typedef unsigned short USHORT, *PUSHORT, UINT16, *PUINT16, wchar_t, WCHAR, *PWCHAR, *PWCH, *PWSTR, *LPWSTR;
typedef const WCHAR *PCWSTR, *LPCWSTR;
typedef int INT, *PINT, INT32, LONG32, NDIS_STATUS, *PNDIS_STATUS;
typedef unsigned int UINT, *PUINT, UINT32, *PUINT32, ULONG32;
typedef long LONG, *PLONG, NTSTATUS, KPRIORITY;
typedef unsigned long ULONG, *PULONG, DWORD, LOGICAL, ACCESS_MASK, NDIS_PORT_NUMBER, NDIS_OID, *PNDIS_OID, NET_IFINDEX;
typedef long long LONGLONG, *PLONGLONG, LONG64, *PLONG64, INT64, LONG_PTR, INT_PTR, SSIZE_T, intptr_t, ptrdiff_t;
typedef unsigned long long ULONGLONG, *PULONGLONG, ULONG64, *PULONG64, UINT64, *PUINT64, ULONG_PTR, *PULONG_PTR;
typedef unsigned long long UINT_PTR, DWORD_PTR, SIZE_T, *PSIZE_T, size_t, uintptr_t;

typedef char *va_list;
#define va_start(List, Last) __builtin_va_start(List, Last)
#define va_arg(List, Type) __builtin_va_arg(List, Type)
#define va_end(List) ((void)0)

typedef union _LARGE_INTEGER {
    struct { ULONG LowPart; LONG HighPart; };
    struct { ULONG LowPart; LONG HighPart; } u;
    LONGLONG QuadPart;
} LARGE_INTEGER, *PLARGE_INTEGER, PHYSICAL_ADDRESS, NDIS_PHYSICAL_ADDRESS;

typedef union _ULARGE_INTEGER {
    struct { ULONG LowPart; ULONG HighPart; };
    struct { ULONG LowPart; ULONG HighPart; } u;
    ULONGLONG QuadPart;
} ULARGE_INTEGER, *PULARGE_INTEGER;

typedef struct _GUID { ULONG Data1; USHORT Data2; USHORT Data3; UCHAR Data4[8]; } GUID, *LPGUID;

#define FIELD_OFFSET(Type, Field) ((LONG)__builtin_offsetof(Type, Field))
#define RTL_FIELD_SIZE(Type, Field) (sizeof(((Type *)0)->Field))
#define RTL_SIZEOF_THROUGH_FIELD(Type, Field) (FIELD_OFFSET(Type, Field) + RTL_FIELD_SIZE(Type, Field))
#define CONTAINING_RECORD(Address, Type, Field) ((Type *)((PCHAR)(Address) - __builtin_offsetof(Type, Field)))
#define RTL_NUMBER_OF(Array) (sizeof(Array) / sizeof((Array)[0]))
#define ARRAYSIZE(Array) RTL_NUMBER_OF(Array)
#define _countof(Array) RTL_NUMBER_OF(Array)
#define offsetof(Type, Field) __builtin_offsetof(Type, Field)
#define ALIGN_UP_BY(Size, Unit) (((ULONG_PTR)(Size) + (Unit) - 1) & ~((ULONG_PTR)(Unit) - 1))
#define ALIGN_DOWN_BY(Size, Unit) ((ULONG_PTR)(Size) & ~((ULONG_PTR)(Unit) - 1))
#define ALIGN_UP(Size, Type) ALIGN_UP_BY(Size, sizeof(Type))
#define PtrToUlong(Pointer) ((ULONG)(ULONG_PTR)(Pointer))
#define PtrToUint(Pointer) ((UINT)(ULONG_PTR)(Pointer))
#define UlongToPtr(Number) ((PVOID)(ULONG_PTR)(ULONG)(Number))
#define ULongToPtr(Number) UlongToPtr(Number)
#define MAKELONG(Low, High) ((LONG)((USHORT)(Low) | (ULONG)(USHORT)(High) << 16))
#define min(A, B) ((A) < (B) ? (A) : (B))
#define max(A, B) ((A) > (B) ? (A) : (B))
#define C_ASSERT(Condition) _Static_assert(Condition, #Condition)
#define UNREFERENCED_PARAMETER(Name) ((void)sizeof(Name))
#define DBG_UNREFERENCED_PARAMETER(Name) ((void)sizeof(Name))
#define DBG_UNREFERENCED_LOCAL_VARIABLE(Name) ((void)sizeof(Name))
#define NOTHING
#define EXCEPTION_EXECUTE_HANDLER 1
#define EXCEPTION_CONTINUE_SEARCH 0
#define GetExceptionCode() _exception_code()

// As in a free build, assertions and debug output are left out.
#define ASSERT(...) ((void)0)
#define assert(...) ((void)0)
#define ASSERTMSG(...) ((void)0)
#define NT_ASSERT(...) ((void)0)
#define NT_ASSERTMSG(...) ((void)0)
#define NT_VERIFY(Condition) ((Condition) ? TRUE : FALSE)
#define KdPrint(Arguments) ((void)0)
#define KdPrintEx(Arguments) ((void)0)
#define KdBreakPoint() ((void)0)
#define DbgBreakPoint() ((void)0)
#define DPFLTR_IHVNETWORK_ID 80
#define DPFLTR_IHVDRIVER_ID 77
#define DPFLTR_ERROR_LEVEL 0
#define DPFLTR_WARNING_LEVEL 1
#define DPFLTR_TRACE_LEVEL 2
#define DPFLTR_INFO_LEVEL 3
#define DbgPrintEx(Component, Level, ...) DbgPrint(__VA_ARGS__)
ULONG DbgPrint(PCSTR Format, ...);

#define NT_SUCCESS(Status) ((NTSTATUS)(Status) >= 0)
#define STATUS_SUCCESS ((NTSTATUS)0x00000000)
#define STATUS_WAIT_0 ((NTSTATUS)0x00000000)
#define STATUS_TIMEOUT ((NTSTATUS)0x00000102)
#define STATUS_PENDING ((NTSTATUS)0x00000103)
#define STATUS_BUFFER_OVERFLOW ((NTSTATUS)0x80000005)
#define STATUS_UNSUCCESSFUL ((NTSTATUS)0xC0000001)
#define STATUS_NOT_IMPLEMENTED ((NTSTATUS)0xC0000002)
#define STATUS_INVALID_PARAMETER ((NTSTATUS)0xC000000D)
#define STATUS_INVALID_DEVICE_REQUEST ((NTSTATUS)0xC0000010)
#define STATUS_NO_MEMORY ((NTSTATUS)0xC0000017)
#define STATUS_BUFFER_TOO_SMALL ((NTSTATUS)0xC0000023)
#define STATUS_INSUFFICIENT_RESOURCES ((NTSTATUS)0xC000009A)
#define STATUS_DEVICE_NOT_READY ((NTSTATUS)0xC00000A3)
#define STATUS_NOT_SUPPORTED ((NTSTATUS)0xC00000BB)
#define STATUS_CANCELLED ((NTSTATUS)0xC0000120)
#define STATUS_INVALID_DEVICE_STATE ((NTSTATUS)0xC0000184)
#define STATUS_NOT_FOUND ((NTSTATUS)0xC0000225)
#define STATUS_REQUEST_ABORTED ((NTSTATUS)0xC0000240)
#define NDIS_STATUS_SUCCESS ((NDIS_STATUS)0x00000000)
#define NDIS_STATUS_PENDING ((NDIS_STATUS)0x00000103)
#define NDIS_STATUS_NOT_RECOGNIZED ((NDIS_STATUS)0x00010001)
#define NDIS_STATUS_NOT_ACCEPTED ((NDIS_STATUS)0x00010003)
#define NDIS_STATUS_RESET_START ((NDIS_STATUS)0x40010004)
#define NDIS_STATUS_RESET_END ((NDIS_STATUS)0x40010005)
#define NDIS_STATUS_MEDIA_CONNECT ((NDIS_STATUS)0x4001000B)
#define NDIS_STATUS_MEDIA_DISCONNECT ((NDIS_STATUS)0x4001000C)
#define NDIS_STATUS_LINK_STATE ((NDIS_STATUS)0x40010017)
#define NDIS_STATUS_FAILURE ((NDIS_STATUS)0xC0000001)
#define NDIS_STATUS_INVALID_PARAMETER ((NDIS_STATUS)0xC000000D)
#define NDIS_STATUS_RESOURCES ((NDIS_STATUS)0xC000009A)
#define NDIS_STATUS_NOT_SUPPORTED ((NDIS_STATUS)0xC00000BB)
#define NDIS_STATUS_CLOSING ((NDIS_STATUS)0xC0010002)
#define NDIS_STATUS_BAD_VERSION ((NDIS_STATUS)0xC0010004)
#define NDIS_STATUS_BAD_CHARACTERISTICS ((NDIS_STATUS)0xC0010005)
#define NDIS_STATUS_REQUEST_ABORTED ((NDIS_STATUS)0xC001000C)
#define NDIS_STATUS_RESET_IN_PROGRESS ((NDIS_STATUS)0xC001000D)
#define NDIS_STATUS_INVALID_PACKET ((NDIS_STATUS)0xC001000F)
#define NDIS_STATUS_ADAPTER_NOT_READY ((NDIS_STATUS)0xC0010011)
#define NDIS_STATUS_INVALID_LENGTH ((NDIS_STATUS)0xC0010014)
#define NDIS_STATUS_INVALID_DATA ((NDIS_STATUS)0xC0010015)
#define NDIS_STATUS_BUFFER_TOO_SHORT ((NDIS_STATUS)0xC0010016)
#define NDIS_STATUS_INVALID_OID ((NDIS_STATUS)0xC0010017)
#define NDIS_STATUS_UNSUPPORTED_MEDIA ((NDIS_STATUS)0xC0010019)
#define NDIS_STATUS_SEND_ABORTED ((NDIS_STATUS)0xC023000C)
#define NDIS_STATUS_MEDIA_DISCONNECTED ((NDIS_STATUS)0xC023001F)
#define NDIS_STATUS_PAUSED ((NDIS_STATUS)0xC023002A)
#define NDIS_STATUS_LOW_POWER_STATE ((NDIS_STATUS)0xC023002F)

typedef struct _UNICODE_STRING {
    USHORT Length;
    USHORT MaximumLength;
    PWCH Buffer;
} UNICODE_STRING, *PUNICODE_STRING, NDIS_STRING, *PNDIS_STRING;
typedef const UNICODE_STRING *PCUNICODE_STRING;
typedef struct _STRING { USHORT Length; USHORT MaximumLength; PCHAR Buffer; } STRING, ANSI_STRING, *PANSI_STRING;

#define UNICODE_NULL ((WCHAR)0)
#define RTL_CONSTANT_STRING(Text) { sizeof(Text) - sizeof((Text)[0]), sizeof(Text), (void *)(Text) }
#define NDIS_STRING_CONST(Text) RTL_CONSTANT_STRING(L"" Text)
#define DECLARE_CONST_UNICODE_STRING(Name, Text) const UNICODE_STRING Name = RTL_CONSTANT_STRING(Text)
#define NdisInitUnicodeString RtlInitUnicodeString
VOID RtlInitUnicodeString(PUNICODE_STRING String, PCWSTR Text);

void *memcpy(void *To, const void *From, size_t Length);
void *memmove(void *To, const void *From, size_t Length);
void *memset(void *To, int Byte, size_t Length);
int memcmp(const void *First, const void *Second, size_t Length);
size_t strlen(const char *Text);
size_t wcslen(const wchar_t *Text);
SIZE_T RtlCompareMemory(const VOID *First, const VOID *Second, SIZE_T Length);
#define RtlCopyMemory(To, From, Length) memcpy(To, From, Length)
#define RtlMoveMemory(To, From, Length) memmove(To, From, Length)
#define RtlZeroMemory(To, Length) memset(To, 0, Length)
#define RtlSecureZeroMemory(To, Length) memset(To, 0, Length)
#define RtlFillMemory(To, Length, Byte) memset(To, Byte, Length)
#define RtlEqualMemory(First, Second, Length) (!memcmp(First, Second, Length))
#define NdisMoveMemory RtlCopyMemory
#define NdisZeroMemory RtlZeroMemory
#define NdisFillMemory RtlFillMemory
#define NdisEqualMemory RtlEqualMemory
USHORT RtlUshortByteSwap(USHORT Value);
ULONG RtlUlongByteSwap(ULONG Value);
ULONGLONG RtlUlonglongByteSwap(ULONGLONG Value);

typedef struct _LIST_ENTRY { struct _LIST_ENTRY *Flink, *Blink; } LIST_ENTRY, *PLIST_ENTRY;
typedef struct _SINGLE_LIST_ENTRY { struct _SINGLE_LIST_ENTRY *Next; } SINGLE_LIST_ENTRY, *PSINGLE_LIST_ENTRY;
#define NdisInitializeListHead InitializeListHead
VOID InitializeListHead(PLIST_ENTRY Head);
BOOLEAN IsListEmpty(const LIST_ENTRY *Head);
VOID InsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry);
VOID InsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry);
VOID AppendTailList(PLIST_ENTRY Head, PLIST_ENTRY First);
BOOLEAN RemoveEntryList(PLIST_ENTRY Entry);
PLIST_ENTRY RemoveHeadList(PLIST_ENTRY Head);
PLIST_ENTRY RemoveTailList(PLIST_ENTRY Head);
VOID PushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry);
PSINGLE_LIST_ENTRY PopEntryList(PSINGLE_LIST_ENTRY Head);
