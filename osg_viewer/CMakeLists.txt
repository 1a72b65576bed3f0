find_package(OpenSceneGraph 3.6 REQUIRED COMPONENTS osgDB osgUtil osgViewer osgGA)
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(viewer_libraries REQUIRED IMPORTED_TARGET sdl2 libpng freetype2 fontconfig assimp)

roadloom_library(osg_viewer PUBLIC roadloom_instantiation
                 PRIVATE ${OPENSCENEGRAPH_LIBRARIES} OpenGL::OpenGL OpenGL::EGL PkgConfig::viewer_libraries
                         Threads::Threads)
target_include_directories(roadloom_osg_viewer SYSTEM PRIVATE ${OPENSCENEGRAPH_INCLUDE_DIRS})
