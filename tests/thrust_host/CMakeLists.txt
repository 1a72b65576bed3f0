# The CUDA back end's source, built by the C++ compiler for Thrust's host system.
find_path(THRUST_INCLUDE_DIR thrust/device_vector.h HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl)
# Thrust itself does not pass the sanitizers.
if(NOT THRUST_INCLUDE_DIR OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    return()
endif()
add_library(roadloom_thrust_host STATIC engine.cpp flocks.cpp)
target_include_directories(roadloom_thrust_host SYSTEM PRIVATE "${THRUST_INCLUDE_DIR}")
target_compile_definitions(roadloom_thrust_host PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_TBB
                                                        THRUST_WRAPPED_NAMESPACE=host_only
                                                INTERFACE ROADLOOM_HAS_THRUST_HOST)
find_package(TBB REQUIRED)
target_link_libraries(roadloom_thrust_host PRIVATE roadloom_traffic TBB::tbb)
target_link_libraries(test_traffic PRIVATE roadloom_thrust_host)
