// An earlier path of this header, which programs may include.
#pragma once

#include <kith/io/formats/gexf.hpp>
