#define LEDG_DIM 1
#include "bending/simd_instances.h"
