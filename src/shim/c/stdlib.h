// What the kernel exports of stdlib.h, stdio.h and ctype.h. It has no printf, malloc or exit.
#pragma once
#include "ndis.h"

#define RAND_MAX 0x7fff
#define EOF (-1)
#define __min min
#define __max max

int abs(int Number);
long labs(long Number);
long long llabs(long long Number);
int atoi(const char *Text);
long atol(const char *Text);
int rand(void);
void srand(unsigned int Seed);
void qsort(void *Base, size_t Count, size_t Size, int (*Compare)(const void *, const void *));
void *bsearch(const void *Key, const void *Base, size_t Count, size_t Size, int (*Compare)(const void *, const void *));

int isdigit(int Character);
int isxdigit(int Character);
int islower(int Character);
int isupper(int Character);
int isspace(int Character);
int isprint(int Character);
int tolower(int Character);
int toupper(int Character);

// These are outside calls, so the text that they write is unknown, unless sprintf is given only numbers.
int sprintf(char *To, const char *Format, ...);
int sprintf_s(char *To, size_t Size, const char *Format, ...);
int _snprintf(char *To, size_t Size, const char *Format, ...);
int vsprintf(char *To, const char *Format, va_list Arguments);
int _vsnprintf(char *To, size_t Size, const char *Format, va_list Arguments);
int _snwprintf(wchar_t *To, size_t Size, const wchar_t *Format, ...);
