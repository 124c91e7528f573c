// An earlier path of this header, which programs may include.
#pragma once

#include <kith/graph/access/graph_view.hpp>
