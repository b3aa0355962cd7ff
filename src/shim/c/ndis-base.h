// Numbers, counted strings, memory and linked lists.
#pragma once

#define ALLOC_PRAGMA 1

#define VOID void
#define CONST const
#define EXTERN_C extern
#define FORCEINLINE __forceinline
#define DECLSPEC_ALIGN(Bytes) __declspec(align(Bytes))
#define DECLSPEC_CACHEALIGN DECLSPEC_ALIGN(SYSTEM_CACHE_ALIGNMENT_SIZE)
#define DECLSPEC_SELECTANY __declspec(selectany)
#define NULL ((void *)0)
#define TRUE 1
#define FALSE 0
#define ANYSIZE_ARRAY 1
#define PAGE_SIZE 0x1000
#define PAGE_SHIFT 12
#define MEMORY_ALLOCATION_ALIGNMENT 16
#define SYSTEM_CACHE_ALIGNMENT_SIZE 64
#define MINCHAR 0x80
#define MAXCHAR 0x7f
#define MINSHORT 0x8000
#define MAXSHORT 0x7fff
#define MINLONG 0x80000000
#define MAXLONGLONG 0x7fffffffffffffffLL
#define MAXUCHAR 0xff
#define MAXUSHORT 0xffff
#define MAXLONG 0x7fffffff
#define MAXULONG 0xffffffff
#define MAXULONG_PTR (~(ULONG_PTR)0)
#define MAXLONG_PTR ((LONG_PTR)(MAXULONG_PTR >> 1))
#define MAXUINT8 ((UINT8)~0)
#define MAXUINT16 ((UINT16)~0)
#define MAXUINT32 (~(UINT32)0)
#define MAXUINT64 (~(UINT64)0)
#define MAXUINT (~(UINT)0)
#define MAXULONG32 (~(ULONG32)0)
#define MAXULONG64 (~(ULONG64)0)
#define MAXULONGLONG (~(ULONGLONG)0)
#define MAXSIZE_T (~(SIZE_T)0)
#define MAXINT ((INT)(MAXUINT >> 1))
#define MAXLONG64 ((LONG64)(MAXULONG64 >> 1))

typedef void *PVOID, *HANDLE, **PHANDLE, *NDIS_HANDLE, **PNDIS_HANDLE;
typedef char CHAR, CCHAR, *PCHAR, *PSTR, *LPSTR;
typedef const char *PCSTR, *LPCSTR, *PCCH;
typedef signed char INT8, *PINT8;
typedef unsigned char UCHAR, *PUCHAR, BYTE, *PBYTE, UINT8, *PUINT8, BOOLEAN, *PBOOLEAN, KIRQL, *PKIRQL;
typedef short SHORT, CSHORT, *PSHORT, INT16, *PINT16;
typedef unsigned short USHORT, *PUSHORT, UINT16, *PUINT16, wchar_t, WCHAR, *PWCHAR, *PWCH, *PWSTR, *LPWSTR;
typedef const WCHAR *PCWSTR, *LPCWSTR;
typedef int INT, *PINT, INT32, *PINT32, LONG32, *PLONG32, NDIS_STATUS, *PNDIS_STATUS;
typedef unsigned int UINT, *PUINT, UINT32, *PUINT32, ULONG32, *PULONG32, DWORD32;
typedef long LONG, *PLONG, NTSTATUS, *PNTSTATUS, KPRIORITY;
typedef unsigned long ULONG, *PULONG, DWORD, LOGICAL, ACCESS_MASK, NDIS_PORT_NUMBER, NDIS_OID, *PNDIS_OID, NET_IFINDEX;
typedef long long LONGLONG, *PLONGLONG, LONG64, *PLONG64, INT64, *PINT64, LONG_PTR, *PLONG_PTR, INT_PTR, SSIZE_T, intptr_t, ptrdiff_t;
typedef unsigned long long ULONGLONG, *PULONGLONG, ULONG64, *PULONG64, UINT64, *PUINT64, ULONG_PTR, *PULONG_PTR;
typedef unsigned long long UINT_PTR, DWORD64, DWORD_PTR, KAFFINITY, *PKAFFINITY, SIZE_T, *PSIZE_T, size_t, uintptr_t;

typedef char *va_list;
#define va_start(List, Last) __builtin_va_start(List, Last)
#define va_arg(List, Type) __builtin_va_arg(List, Type)
#define va_copy(To, From) ((To) = (From))
#define va_end(List) ((void)0)

typedef union _LARGE_INTEGER {
    struct { ULONG LowPart; LONG HighPart; };
    struct { ULONG LowPart; LONG HighPart; } u;
    LONGLONG QuadPart;
} LARGE_INTEGER, *PLARGE_INTEGER, PHYSICAL_ADDRESS, *PPHYSICAL_ADDRESS, NDIS_PHYSICAL_ADDRESS, *PNDIS_PHYSICAL_ADDRESS;

typedef union _ULARGE_INTEGER {
    struct { ULONG LowPart; ULONG HighPart; };
    struct { ULONG LowPart; ULONG HighPart; } u;
    ULONGLONG QuadPart;
} ULARGE_INTEGER, *PULARGE_INTEGER;

typedef struct _GUID { ULONG Data1; USHORT Data2; USHORT Data3; UCHAR Data4[8]; } GUID, *LPGUID;

#define FIELD_OFFSET(Type, Field) ((LONG)__builtin_offsetof(Type, Field))
#define UFIELD_OFFSET(Type, Field) ((ULONG)__builtin_offsetof(Type, Field))
#define TYPE_ALIGNMENT(Type) __alignof(Type)
#define RTL_BITS_OF(Thing) (sizeof(Thing) * 8)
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
#define ALIGN_DOWN(Size, Type) ALIGN_DOWN_BY(Size, sizeof(Type))
#define ALIGN_UP_POINTER_BY(Pointer, Unit) ((PVOID)ALIGN_UP_BY(Pointer, Unit))
#define ALIGN_DOWN_POINTER_BY(Pointer, Unit) ((PVOID)ALIGN_DOWN_BY(Pointer, Unit))
#define ALIGN_UP_POINTER(Pointer, Type) ALIGN_UP_POINTER_BY(Pointer, sizeof(Type))
#define ROUND_TO_PAGES(Size) ALIGN_UP_BY(Size, PAGE_SIZE)
#define BYTE_OFFSET(Address) ((ULONG)((ULONG_PTR)(Address) & (PAGE_SIZE - 1)))
#define ARGUMENT_PRESENT(Pointer) ((Pointer) != 0)
#define PtrToLong(Pointer) ((LONG)(LONG_PTR)(Pointer))
#define PtrToInt(Pointer) ((INT)(LONG_PTR)(Pointer))
#define PtrToUshort(Pointer) ((USHORT)(ULONG_PTR)(Pointer))
#define HandleToUlong(Handle) PtrToUlong(Handle)
#define HandleToULong(Handle) PtrToUlong(Handle)
#define ULongToHandle(Number) UlongToPtr(Number)
#define UIntToPtr(Number) UlongToPtr(Number)
#define LongToPtr(Number) ((PVOID)(LONG_PTR)(LONG)(Number))
#define IntToPtr(Number) LongToPtr(Number)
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
#define ANSI_NULL ((CHAR)0)
#define EXCEPTION_EXECUTE_HANDLER 1
#define EXCEPTION_CONTINUE_SEARCH 0
#define GetExceptionCode() _exception_code()
#define AbnormalTermination() _abnormal_termination()

// As in a free build, assertions and debug output are left out.
#define ASSERT(...) ((void)0)
#define assert(...) ((void)0)
#define ASSERTMSG(...) ((void)0)
#define NT_ASSERT(...) ((void)0)
#define NT_ASSERTMSG(...) ((void)0)
#define NT_VERIFY(Condition) ((Condition) ? TRUE : FALSE)
#define NT_VERIFYMSG(Message, Condition) NT_VERIFY(Condition)
#define RTL_SOFT_ASSERT(...) ((void)0)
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

SIZE_T RtlCompareMemory(const VOID *First, const VOID *Second, SIZE_T Length);
#define RtlCopyMemory(To, From, Length) memcpy(To, From, Length)
#define RtlCopyBytes RtlCopyMemory
#define RtlMoveMemory(To, From, Length) memmove(To, From, Length)
#define RtlZeroMemory(To, Length) memset(To, 0, Length)
#define RtlZeroBytes RtlZeroMemory
#define RtlSecureZeroMemory(To, Length) memset(To, 0, Length)
#define RtlFillMemory(To, Length, Byte) memset(To, Byte, Length)
#define RtlEqualMemory(First, Second, Length) (!memcmp(First, Second, Length))
#define NdisMoveMemory RtlCopyMemory
#define NdisZeroMemory RtlZeroMemory
#define NdisFillMemory RtlFillMemory
#define NdisEqualMemory RtlEqualMemory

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
