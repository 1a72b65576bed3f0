find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(record_libraries REQUIRED IMPORTED_TARGET tinygltf libzstd)

roadloom_library(records PUBLIC roadloom_experiment nlohmann_json::nlohmann_json Threads::Threads
                 PRIVATE pugixml::pugixml PNG::PNG SQLite::SQLite3 PkgConfig::record_libraries)
target_compile_definitions(roadloom_records PUBLIC ROADLOOM_VERSION="${PROJECT_VERSION}"
    PRIVATE ROADLOOM_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} on ${CMAKE_SYSTEM_PROCESSOR}")
