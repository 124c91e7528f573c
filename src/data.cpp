// The rest of kith::compiled: graphs, measures, generators and files. See detail/compiler.hpp.
#define KITH_DETAIL_DATA_BODIES

#include <kith/extend.hpp>
#include <kith/kith.hpp>
