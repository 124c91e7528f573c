// <windows.h> defines min, max and small as macros. A public header includes this first, and
// restore_macros.hpp last, so that its code can use those words and its user keeps the macros.
// The two are included many times, and so have no guard.
#pragma push_macro("min")
#pragma push_macro("max")
#pragma push_macro("small")
#undef min
#undef max
#undef small
