# Turns CUDA on where there is an nvcc that knows C++20. It sets ROADLOOM_HAS_CUDA.
if(NOT ROADLOOM_CUDA)
    return()
endif()

include(CheckLanguage)
set(CMAKE_CUDA_ARCHITECTURES 75 CACHE STRING "Code for this one, and PTX for all later ones")
check_language(CUDA)

# The version comes first: enabling a compiler that is too old may fail, and cannot be undone.
set(nvcc_says "")
if(CMAKE_CUDA_COMPILER)
    execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --version OUTPUT_VARIABLE nvcc_says ERROR_QUIET)
endif()
string(REGEX MATCH "release ([0-9]+)" nvcc_release "${nvcc_says}")
if(NOT nvcc_release OR CMAKE_MATCH_1 LESS 12)
    message(STATUS "The CUDA back end is not built: it needs nvcc 12 or later")
    return()
endif()

enable_language(CUDA)
find_package(CUDAToolkit REQUIRED)
# CMake before 3.25.2 knows no C++20 for CUDA, so its flag for C++17 is redefined.
set(CMAKE_CUDA_STANDARD 17)
set(CMAKE_CUDA_EXTENSIONS OFF)
set(CMAKE_CUDA17_STANDARD_COMPILE_OPTION -std=c++20)
set(ROADLOOM_HAS_CUDA ON)
