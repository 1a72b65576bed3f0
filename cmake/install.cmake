# What `cmake --install` copies. Nothing in it names the prefix, so the tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(staged "${PROJECT_BINARY_DIR}/to_install")
file(RELATIVE_PATH libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")

# bin and share are fixed, as data_folder() goes by them.
install(TARGETS roadloom RUNTIME DESTINATION bin)
install(TARGETS roadloom_c EXPORT roadloom LIBRARY DESTINATION "${libdir}" INCLUDES DESTINATION include)
install(DIRECTORY service/c_api/include/ DESTINATION include)
install(DIRECTORY data/ DESTINATION share/roadloom)
if(ROADLOOM_VIEWER) # udev reads it under /usr and /usr/local
    install(DIRECTORY data/udev/ DESTINATION lib/udev/rules.d)
endif()

install(EXPORT roadloom FILE roadloom-config.cmake NAMESPACE roadloom:: DESTINATION "${libdir}/cmake/roadloom")
write_basic_package_version_file("${staged}/roadloom-config-version.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${staged}/roadloom-config-version.cmake" DESTINATION "${libdir}/cmake/roadloom")

string(REGEX REPLACE "[^/]+" ".." up_to_prefix "${libdir}/pkgconfig")
configure_file(cmake/roadloom.pc.in "${staged}/roadloom.pc" @ONLY)
install(FILES "${staged}/roadloom.pc" DESTINATION "${libdir}/pkgconfig")

# Links make the manual's folder look like a checkout, so that its own links and commands hold.
set(manual share/doc/roadloom)
install(FILES README.md LICENSE DESTINATION ${manual})
install(FILES LICENSE DESTINATION ${manual} RENAME copyright) # where Debian looks for it
install(DIRECTORY docs examples DESTINATION ${manual} PATTERN __pycache__ EXCLUDE)
file(MAKE_DIRECTORY "${staged}/links/service/c_api")
file(CREATE_LINK ../../roadloom "${staged}/links/data" SYMBOLIC)
file(CREATE_LINK ../../../../../include "${staged}/links/service/c_api/include" SYMBOLIC)
install(DIRECTORY "${staged}/links/" DESTINATION ${manual})
