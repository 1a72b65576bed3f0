# Only this library differs in a build without the viewer. It keeps the parts that need no other library.
if(NOT ROADLOOM_VIEWER)
    set(sources absent/absent.cpp view/rig.cpp video.cpp input/calibration.cpp input/device_driver.cpp input/keyboard.cpp)
    list(TRANSFORM sources PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
    roadloom_library(osg_viewer SOURCES ${sources} PUBLIC roadloom_instantiation)
    return()
endif()

find_package(OpenSceneGraph 3.6 REQUIRED COMPONENTS osgDB osgUtil osgViewer osgGA)
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(viewer_libraries REQUIRED IMPORTED_TARGET sdl2 libpng libjpeg freetype2 fontconfig raqm icu-uc assimp)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/absent\\.cpp$")
roadloom_library(osg_viewer SOURCES ${sources} PUBLIC roadloom_instantiation
                 PRIVATE ${OPENSCENEGRAPH_LIBRARIES} OpenGL::OpenGL OpenGL::EGL PkgConfig::viewer_libraries
                         Threads::Threads)
set_source_files_properties(input/key_events.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(roadloom_osg_viewer SYSTEM PRIVATE ${OPENSCENEGRAPH_INCLUDE_DIRS})
