find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
include(Catch)

add_library(roadloom_test_support STATIC support/catch_main.cpp)
target_include_directories(roadloom_test_support PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(roadloom_test_support PUBLIC Catch2::Catch2 rapidcheck fmt::fmt)
target_compile_definitions(roadloom_test_support PUBLIC ROADLOOM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                        ROADLOOM_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
# Test code is mostly assertion macros, which are slow to optimise and gain nothing from it.
target_compile_options(roadloom_test_support PUBLIC -O0)
set_source_files_properties(support/catch_main.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=undefined)

add_subdirectory(promises)
add_subdirectory(fuzz)

roadloom_tests(network roadloom_scenario)
roadloom_tests(scenario roadloom_scenario)
roadloom_tests(landscape roadloom_landscape roadloom_scenario)
roadloom_tests(instantiation roadloom_instantiation)
roadloom_tests(traffic roadloom_promises roadloom_bench)
add_subdirectory(thrust_host)
roadloom_tests(experiment roadloom_promises)
roadloom_tests(story roadloom_experiment)
roadloom_tests(records roadloom_session roadloom_promises)
roadloom_tests(c_api roadloom_c nlohmann_json::nlohmann_json Threads::Threads)
if(ROADLOOM_VIEWER)
    find_package(PkgConfig REQUIRED)
    pkg_check_modules(sdl REQUIRED IMPORTED_TARGET sdl2)
    roadloom_tests(osg_viewer roadloom_osg_viewer roadloom_promises PkgConfig::sdl)
endif()
roadloom_tests(service roadloom_cli PkgConfig::httplib PNG::PNG)
add_dependencies(test_service roadloom example_drive)
target_compile_definitions(test_service PRIVATE ROADLOOM_PROGRAM="$<TARGET_FILE:roadloom>"
    ROADLOOM_C_EXAMPLE="$<TARGET_FILE:example_drive>" ROADLOOM_LIBRARY="$<TARGET_FILE:roadloom_c>")

# roadloom_python_tests(FOLDER) runs the tests in tests/FOLDER, in the environment that ./run test makes.
function(roadloom_python_tests folder)
    add_test(NAME ${folder} COMMAND "${PROJECT_BINARY_DIR}/python/bin/python" -B -m pytest -q -rs -p no:cacheprovider
                                    "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
    set_tests_properties(${folder} PROPERTIES COST 100
        ENVIRONMENT "ROADLOOM_ASSERT=1;ROADLOOM_PROGRAM=$<TARGET_FILE:roadloom>;PYTHONPATH=${PROJECT_BINARY_DIR}/package")
endfunction()

if(ROADLOOM_PYTHON)
    roadloom_python_tests(console)
    # The preview is drawn at the lowest priority, and would starve beside another test.
    set_tests_properties(console PROPERTIES RUN_SERIAL ON)
    roadloom_python_tests(python)
    roadloom_python_tests(lab)
    roadloom_python_tests(roads)
    roadloom_python_tests(automation)
    roadloom_python_tests(openscenario)
    roadloom_python_tests(paradigms)
    roadloom_python_tests(actors)
    roadloom_python_tests(release)
    set_property(TEST release APPEND PROPERTY ENVIRONMENT "ROADLOOM_LIBRARY=$<TARGET_FILE:roadloom_c>" "CC=${CMAKE_C_COMPILER}")
endif()
