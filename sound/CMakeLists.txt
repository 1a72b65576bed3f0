find_package(PkgConfig REQUIRED)
pkg_check_modules(sound_libraries REQUIRED IMPORTED_TARGET openal>=1.19 sndfile)

roadloom_library(sound PUBLIC roadloom_instantiation PRIVATE PkgConfig::sound_libraries Threads::Threads)
