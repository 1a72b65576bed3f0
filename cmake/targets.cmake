# Compiles the sources of each folder as one unit, as most of a file's time goes into the standard headers.
# So private names must differ within a folder. -DROADLOOM_UNITY=OFF suits work on a single file.
function(roadloom_unite target)
    if(NOT ROADLOOM_UNITY)
        return()
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# roadloom_library(NAME [SOURCES files...] [PUBLIC libraries...] [PRIVATE libraries...])
# Makes the library roadloom_NAME, by default from every source below the current folder.
function(roadloom_library name)
    cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
    if(ARG_SOURCES)
        set(sources ${ARG_SOURCES})
    else()
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    endif()
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(roadloom_${name} STATIC ${sources})
    roadloom_unite(roadloom_${name} ${sources})
    # GCC takes a source that a unit includes for a header.
    target_compile_options(roadloom_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    target_include_directories(roadloom_${name} PUBLIC "${PROJECT_SOURCE_DIR}")
    target_link_libraries(roadloom_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# roadloom_tests(NAME libraries...)
# Makes the test program test_NAME from every source below tests/NAME.
function(roadloom_tests name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
    add_executable(test_${name} ${sources})
    roadloom_unite(test_${name} ${sources})
    target_link_libraries(test_${name} PRIVATE roadloom_test_support ${ARGN})
    catch_discover_tests(test_${name} TEST_SPEC ${ROADLOOM_TEST_SPEC} TEST_PREFIX "${name}: "
                         PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" FAIL_REGULAR_EXPRESSION "No test cases matched")
endfunction()
