// An earlier path of this header, which programs may include.
#pragma once

#include <kith/graph/derived/sides.hpp>
