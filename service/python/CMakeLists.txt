# The package is put together in PROJECT_BINARY_DIR/package for the tests, and installed the same way for a wheel.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS ${sources})
roadloom_unite(_core ${sources})
target_link_libraries(_core PRIVATE roadloom_session)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL) # exports none of their symbols
target_compile_options(_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

if(SKBUILD)
    install(TARGETS _core roadloom DESTINATION roadloom/_native)
    install(DIRECTORY "${PROJECT_SOURCE_DIR}/data/" DESTINATION roadloom/share/roadloom)
    return()
endif()

set(package "${PROJECT_BINARY_DIR}/package/roadloom")
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}/_native")
file(MAKE_DIRECTORY "${package}/_native")
file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/roadloom" roadloom/*.py roadloom/_native/*.py)
foreach(module IN LISTS modules)
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/roadloom/${module}" "${package}/${module}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_BINARY_DIR}/share" "${package}/share" SYMBOLIC)
file(CREATE_LINK "${PROJECT_BINARY_DIR}/bin/roadloom" "${package}/_native/roadloom" SYMBOLIC)
