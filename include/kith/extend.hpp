// All that it takes to write a method of one's own, and to race it against kith's.
#pragma once

#include <kith/detect/maximise.hpp>
#include <kith/detect/propagate.hpp>
#include <kith/metrics/contingency.hpp>
#include <kith/trials/lfr_series.hpp>
#include <kith/trials/run_trials.hpp>
#include <kith/trials/write_trials.hpp>
