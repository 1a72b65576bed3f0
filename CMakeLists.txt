cmake_minimum_required(VERSION 3.22)
project(roadloom VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Road networks for driving simulators that rearrange themselves out of sight")

option(ROADLOOM_UNITY "Compile each folder as one unit" ON)
option(ROADLOOM_VIEWER "Build the viewer: windows, pictures, video and wheels" ON)
option(ROADLOOM_CUDA "Build the CUDA back end where nvcc is found" ON)
option(ROADLOOM_PYTHON "Build the Python module; it needs nanobind" OFF)
option(ROADLOOM_TESTS "Build the tests" ON)
option(ROADLOOM_FUZZ "Build the libFuzzer programs; the preset fuzz sets the flags that they need" OFF)
option(ROADLOOM_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
set(ROADLOOM_TEST_SPEC "*" CACHE STRING "The tests that ctest runs, as Catch names them: ~[long], say")

include(cmake/settings.cmake)
include(cmake/cuda.cmake)
include(cmake/precompiled.cmake)
include(cmake/targets.cmake)

find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

# .ci/include_order.py says which folder may include which.
add_subdirectory(base)
add_subdirectory(network)
add_subdirectory(scenario)
add_subdirectory(landscape)
add_subdirectory(instantiation)
add_subdirectory(traffic_gpu)
add_subdirectory(experiment)
add_subdirectory(records)
add_subdirectory(osg_viewer)
add_subdirectory(sound)
add_subdirectory(service)

if(NOT SKBUILD) # a wheel has its own layout
    include(cmake/install.cmake)
    include(cmake/deb.cmake)
endif()

if(ROADLOOM_TESTS)
    enable_testing()
    add_subdirectory(tests)
elseif(ROADLOOM_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
