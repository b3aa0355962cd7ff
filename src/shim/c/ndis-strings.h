// What the kernel exports of string.h, which the WDK's headers always include.
#pragma once

void *memcpy(void *To, const void *From, size_t Length);
void *memmove(void *To, const void *From, size_t Length);
void *memset(void *To, int Byte, size_t Length);
int memcmp(const void *First, const void *Second, size_t Length);
void *memchr(const void *Memory, int Byte, size_t Length);

size_t strlen(const char *Text);
size_t strnlen(const char *Text, size_t Most);
int strcmp(const char *First, const char *Second);
int strncmp(const char *First, const char *Second, size_t Most);
int _stricmp(const char *First, const char *Second);
int _strnicmp(const char *First, const char *Second, size_t Most);
char *strcpy(char *To, const char *From);
char *strncpy(char *To, const char *From, size_t Length);
char *strcat(char *To, const char *From);
char *strncat(char *To, const char *From, size_t Most);
char *strchr(const char *Text, int Character);
char *strrchr(const char *Text, int Character);
char *strstr(const char *Text, const char *Part);

size_t wcslen(const wchar_t *Text);
size_t wcsnlen(const wchar_t *Text, size_t Most);
int wcscmp(const wchar_t *First, const wchar_t *Second);
int wcsncmp(const wchar_t *First, const wchar_t *Second, size_t Most);
wchar_t *wcscpy(wchar_t *To, const wchar_t *From);
