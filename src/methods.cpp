// The methods of kith::compiled. See detail/compiler.hpp.
#define KITH_DETAIL_METHOD_BODIES

#include <kith/detect/around.hpp>
#include <kith/detect/maximise.hpp>
#include <kith/detect/multiplex.hpp>
#include <kith/detect/propagate.hpp>
#include <kith/detect/slices.hpp>
#include <kith/detect/update.hpp>
#include <kith/methods.hpp>
#include <kith/tracking/tracker.hpp>
#include <kith/tracking/update_detection.hpp>
