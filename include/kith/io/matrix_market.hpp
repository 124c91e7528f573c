// An earlier path of this header, which programs may include.
#pragma once

#include <kith/io/formats/matrix_market.hpp>
