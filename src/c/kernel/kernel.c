// The functions of ndis.h, written in C over a few primitives. Each is compiled like a driver's own code, so the path
// analysis and the simulator both get it from here. One that ndis.h declares and this does not define is an outside call.
#include <ndis.h>
#include <stdlib.h>

#include "primitives.h"

#include "kernel-library.h"
#include "kernel-lists.h"
#include "kernel-interlocked.h"
#include "kernel-pools.h"
#include "kernel-locks.h"
#include "kernel-mutexes.h"
#include "kernel-time.h"
#include "kernel-ndis.h"
