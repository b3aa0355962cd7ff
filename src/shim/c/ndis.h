// The part of NDIS and of the kernel that ndis-check knows, for x64 Windows. It stands in for the WDK's headers.
// The IRQL annotations here are the limits that the checker holds calls to.
#pragma once

#include "ndis-sal.h"
#include "ndis-versions.h"
#include "ndis-base.h"
#include "ndis-status.h"
#include "ndis-strings.h"
#include "ndis-bits.h"
#include "ndis-interlocked.h"
#include "ndis-kernel.h"
#include "ndis-locks.h"
#include "ndis-lists.h"
#include "ndis-services.h"
#include "ndis-drivers.h"
