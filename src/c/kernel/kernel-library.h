// Strings, and the rest of the C library.

size_t strlen(const char *Text)
{
    size_t length = 0;
    while (Text[length]) length++;
    return length;
}

size_t wcslen(const wchar_t *Text)
{
    size_t length = 0;
    while (Text[length]) length++;
    return length;
}

SIZE_T RtlCompareMemory(const VOID *First, const VOID *Second, SIZE_T Length)
{
    SIZE_T same = 0;
    while (same < Length && ((PUCHAR)First)[same] == ((PUCHAR)Second)[same]) same++;
    return same;
}

int memcmp(const void *First, const void *Second, size_t Length)
{
    SIZE_T same = RtlCompareMemory(First, Second, Length);
    return same == Length ? 0 : ((PUCHAR)First)[same] - ((PUCHAR)Second)[same];
}

VOID RtlInitUnicodeString(PUNICODE_STRING String, PCWSTR Text)
{
    String->Buffer = (PWCH)Text;
    String->Length = Text ? wcslen(Text) * sizeof(WCHAR) : 0;
    String->MaximumLength = Text ? String->Length + sizeof(WCHAR) : 0;
}

void *memchr(const void *Memory, int Byte, size_t Length)
{
    for (size_t i = 0; i < Length; i++) if (((PUCHAR)Memory)[i] == (UCHAR)Byte) return (PUCHAR)Memory + i;
    return NULL;
}

size_t strnlen(const char *Text, size_t Most)
{
    size_t length = 0;
    while (length < Most && Text[length]) length++;
    return length;
}

size_t wcsnlen(const wchar_t *Text, size_t Most)
{
    size_t length = 0;
    while (length < Most && Text[length]) length++;
    return length;
}

int isdigit(int Character) { return Character >= '0' && Character <= '9'; }
int islower(int Character) { return Character >= 'a' && Character <= 'z'; }
int isupper(int Character) { return Character >= 'A' && Character <= 'Z'; }
int isxdigit(int Character) { return isdigit(Character) || (tolower(Character) >= 'a' && tolower(Character) <= 'f'); }
int isspace(int Character) { return Character == ' ' || (Character >= '\t' && Character <= '\r'); }
int isprint(int Character) { return Character >= ' ' && Character <= '~'; }
int tolower(int Character) { return isupper(Character) ? Character - 'A' + 'a' : Character; }
int toupper(int Character) { return islower(Character) ? Character - 'a' + 'A' : Character; }

static int CompareText(const char *First, const char *Second, size_t Most, BOOLEAN IgnoresCase)
{
    for (size_t i = 0; i < Most; i++) {
        int first = (UCHAR)First[i], second = (UCHAR)Second[i];
        int difference = IgnoresCase ? tolower(first) - tolower(second) : first - second;
        if (difference || !first) return difference;
    }
    return 0;
}

int strcmp(const char *First, const char *Second) { return CompareText(First, Second, MAXSIZE_T, FALSE); }
int strncmp(const char *First, const char *Second, size_t Most) { return CompareText(First, Second, Most, FALSE); }
int _stricmp(const char *First, const char *Second) { return CompareText(First, Second, MAXSIZE_T, TRUE); }
int _strnicmp(const char *First, const char *Second, size_t Most) { return CompareText(First, Second, Most, TRUE); }

int wcsncmp(const wchar_t *First, const wchar_t *Second, size_t Most)
{
    for (size_t i = 0; i < Most; i++) if (First[i] != Second[i] || !First[i]) return First[i] - Second[i];
    return 0;
}

int wcscmp(const wchar_t *First, const wchar_t *Second) { return wcsncmp(First, Second, MAXSIZE_T); }
wchar_t *wcscpy(wchar_t *To, const wchar_t *From) { return memcpy(To, From, (wcslen(From) + 1) * sizeof(wchar_t)); }
char *strcpy(char *To, const char *From) { return memcpy(To, From, strlen(From) + 1); }

char *strncpy(char *To, const char *From, size_t Length)
{
    size_t copied = strnlen(From, Length);
    memset(To + copied, 0, Length - copied);
    return memcpy(To, From, copied);
}

char *strncat(char *To, const char *From, size_t Most)
{
    size_t start = strlen(To), added = strnlen(From, Most);
    memcpy(To + start, From, added);
    To[start + added] = 0;
    return To;
}

char *strcat(char *To, const char *From) { return strncat(To, From, MAXSIZE_T); }
char *strchr(const char *Text, int Character) { return memchr(Text, Character, strlen(Text) + 1); }

char *strrchr(const char *Text, int Character)
{
    for (size_t i = strlen(Text) + 1; i > 0; i--) if (Text[i - 1] == (char)Character) return (char *)Text + i - 1;
    return NULL;
}

char *strstr(const char *Text, const char *Part)
{
    size_t length = strlen(Part);
    for (; strncmp(Text, Part, length) != 0; Text++) if (!*Text) return NULL;
    return (char *)Text;
}

int abs(int Number) { return Number < 0 ? -Number : Number; }
long labs(long Number) { return abs(Number); }
long long llabs(long long Number) { return Number < 0 ? -Number : Number; }

int atoi(const char *Text)
{
    int number = 0, sign = 1;
    while (isspace(*Text)) Text++;
    if (*Text == '-') sign = -1;
    if (*Text == '-' || *Text == '+') Text++;
    for (; isdigit(*Text); Text++) number = 10 * number + *Text - '0';
    return sign * number;
}

long atol(const char *Text) { return atoi(Text); }

// A linear congruential generator, which starts afresh in each scenario.
static unsigned int RandomState = 1;
void srand(unsigned int Seed) { RandomState = Seed; }

int rand(void)
{
    RandomState = RandomState * 214013 + 2531011;
    return RandomState >> 16 & RAND_MAX;
}

// An insertion sort. The elements are moved whole, so that pointers in them stay pointers.
void qsort(void *Base, size_t Count, size_t Size, int (*Compare)(const void *, const void *))
{
    PUCHAR elements = Base, spare = NdisCheckAllocate(Size, FALSE);
    for (size_t next = 1; next < Count; next++) {
        size_t place = next;
        while (place > 0 && Compare(elements + (place - 1) * Size, elements + next * Size) > 0) place--;
        memcpy(spare, elements + next * Size, Size);
        memmove(elements + (place + 1) * Size, elements + place * Size, (next - place) * Size);
        memcpy(elements + place * Size, spare, Size);
    }
    NdisCheckFree(spare);
}

void *bsearch(const void *Key, const void *Base, size_t Count, size_t Size, int (*Compare)(const void *, const void *))
{
    for (size_t low = 0, high = Count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = Compare(Key, (PUCHAR)Base + middle * Size);
        if (order == 0) return (PUCHAR)Base + middle * Size;
        if (order < 0) high = middle;
        else low = middle + 1;
    }
    return NULL;
}
