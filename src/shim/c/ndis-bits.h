// Bit scans and tests, rotations and byte swaps. Clang has the other intrinsics of MSVC's built in.
#pragma once

#define RtlUshortByteSwap(Value) __builtin_bswap16(Value)
#define RtlUlongByteSwap(Value) ((ULONG)__builtin_bswap32(Value))
#define RtlUlonglongByteSwap(Value) __builtin_bswap64(Value)
#define _byteswap_ushort RtlUshortByteSwap
#define _byteswap_ulong RtlUlongByteSwap
#define _byteswap_uint64 RtlUlonglongByteSwap

unsigned char _BitScanForward(unsigned long *Index, unsigned long Mask);
unsigned char _BitScanReverse(unsigned long *Index, unsigned long Mask);
unsigned char _BitScanForward64(unsigned long *Index, unsigned long long Mask);
unsigned char _BitScanReverse64(unsigned long *Index, unsigned long long Mask);
#define BitScanForward _BitScanForward
#define BitScanReverse _BitScanReverse
#define BitScanForward64 _BitScanForward64
#define BitScanReverse64 _BitScanReverse64
CCHAR RtlFindLeastSignificantBit(ULONGLONG Set);
CCHAR RtlFindMostSignificantBit(ULONGLONG Set);
#define PopulationCount64(Value) ((ULONG64)__builtin_popcountll(Value))
#define RtlNumberOfSetBitsUlongPtr(Value) ((ULONG)__builtin_popcountll(Value))

#define RotateLeft8 _rotl8
#define RotateLeft16 _rotl16
#define RotateLeft32 _rotl
#define RotateLeft64 _rotl64
#define RotateRight8 _rotr8
#define RotateRight16 _rotr16
#define RotateRight32 _rotr
#define RotateRight64 _rotr64

// Clang's own forms of these are assembly. Bits are numbered alike in words of either size.
BOOLEAN BitTest(const volatile VOID *Base, LONG64 Bit);
BOOLEAN BitTestAndSet(volatile VOID *Base, LONG64 Bit);
BOOLEAN BitTestAndReset(volatile VOID *Base, LONG64 Bit);
BOOLEAN BitTestAndComplement(volatile VOID *Base, LONG64 Bit);
#define BitTest64 BitTest
#define _bittest BitTest
#define _bittest64 BitTest
#define BitTestAndSet64 BitTestAndSet
#define _bittestandset BitTestAndSet
#define _bittestandset64 BitTestAndSet
#define BitTestAndReset64 BitTestAndReset
#define _bittestandreset BitTestAndReset
#define _bittestandreset64 BitTestAndReset
#define BitTestAndComplement64 BitTestAndComplement
#define _bittestandcomplement BitTestAndComplement
#define _bittestandcomplement64 BitTestAndComplement

#define UInt32x32To64(A, B) ((ULONGLONG)(ULONG)(A) * (ULONG)(B))
#define Int32x32To64(A, B) ((LONGLONG)(LONG)(A) * (LONG)(B))
unsigned long long __rdtsc(void);
#define ReadTimeStampCounter __rdtsc
#define PreFetchCacheLine(Level, Address) ((void)0)
#define PrefetchForWrite(Address) ((void)0)
#define RtlPrefetchMemoryNonTemporal(Address, Length) ((void)0)
