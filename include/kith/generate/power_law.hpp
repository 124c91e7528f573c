// An earlier path of this header, which programs may include.
#pragma once

#include <kith/generate/sampling/power_law.hpp>
