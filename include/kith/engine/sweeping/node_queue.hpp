// An earlier path of this header, which programs may include.
#pragma once

#include <kith/engine/sweeping/sequential_mover.hpp>
