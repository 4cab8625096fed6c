#include "core/analysis/region.h"
