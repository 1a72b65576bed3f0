#pragma once

#include "osg_viewer/presence.hpp"
#include "tests/support/catch.hpp"

#define SKIP_WITHOUT_VIEWER()                                                                                          \
    do {                                                                                                               \
        if (!roadloom::has_viewer())                                                                                   \
            SKIP_TEST("this build has no viewer");                                                                     \
    } while (false)
