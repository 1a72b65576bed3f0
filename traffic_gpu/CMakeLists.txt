find_package(TBB REQUIRED)

roadloom_library(traffic PUBLIC roadloom_instantiation PRIVATE TBB::tbb)
# These let loops with selects vectorise. They change no result.
target_compile_options(roadloom_traffic PRIVATE -fno-trapping-math -O3)
set_target_properties(roadloom_traffic PROPERTIES DISABLE_PRECOMPILE_HEADERS ON) # those have other flags

if(ROADLOOM_HAS_CUDA)
    file(GLOB_RECURSE cuda_sources CONFIGURE_DEPENDS *.cu)
    add_library(roadloom_cuda STATIC ${cuda_sources})
    target_include_directories(roadloom_cuda PRIVATE "${PROJECT_SOURCE_DIR}")
    # Without fused multiply-add, the device rounds as the CPU does.
    target_compile_options(roadloom_cuda PRIVATE --expt-relaxed-constexpr --fmad=false
                           $<$<BOOL:${ROADLOOM_WARNINGS_AS_ERRORS}>:--Werror=all-warnings>)
    target_compile_definitions(roadloom_traffic PRIVATE ROADLOOM_HAS_CUDA)
    target_link_libraries(roadloom_traffic PRIVATE roadloom_cuda)
endif()
