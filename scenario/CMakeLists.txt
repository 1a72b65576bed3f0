find_package(PkgConfig REQUIRED)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)
find_package(pugixml REQUIRED)

roadloom_library(scenario PUBLIC roadloom_network PRIVATE PkgConfig::yaml pugixml::pugixml)

# The JSON Schema is made from the tables of keys. It goes into data/, which is served and installed; git ignores it.
find_package(nlohmann_json REQUIRED)
add_executable(write_scenario_schema schema/main.cpp)
target_link_libraries(write_scenario_schema PRIVATE roadloom_scenario nlohmann_json::nlohmann_json)
target_compile_options(write_scenario_schema PRIVATE -O0) # it runs only once
set_target_properties(write_scenario_schema PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
set(schema "${PROJECT_SOURCE_DIR}/data/api/scenario.schema.json")
add_custom_command(OUTPUT "${schema}" COMMAND write_scenario_schema "${schema}" DEPENDS write_scenario_schema VERBATIM)
add_custom_target(scenario_schema DEPENDS "${schema}")
