file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(roadloom_c SHARED ${sources})
roadloom_unite(roadloom_c ${sources})
target_compile_options(roadloom_c PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
target_include_directories(roadloom_c PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(roadloom_c PRIVATE roadloom_session)
target_link_options(roadloom_c PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:--no-undefined)
set_target_properties(roadloom_c PROPERTIES OUTPUT_NAME roadloom EXPORT_NAME roadloom
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

add_executable(example_drive "${PROJECT_SOURCE_DIR}/examples/drive.c")
target_link_libraries(example_drive PRIVATE roadloom_c m)
set_target_properties(example_drive PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(example_drive PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${ROADLOOM_WARNINGS_AS_ERRORS}>:-Werror>)
