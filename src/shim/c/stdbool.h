// The headers that only give other names to C's own words: stdbool.h and stdalign.h.
#pragma once

#define bool _Bool
#define true 1
#define false 0
#define alignas _Alignas
#define alignof _Alignof
