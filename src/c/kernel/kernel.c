// The functions of ndis.h, written in C over a few primitives. Each is compiled like a driver's own code, so the path
// analysis and the simulator both get it from here. One that ndis.h declares and this does not define is an outside call.
#include <ndis.h>

#include "primitives.h"

#include "kernel-data.h"
#include "kernel-locks.h"
#include "kernel-time.h"
#include "kernel-ndis.h"
