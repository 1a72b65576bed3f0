# `cpack` makes a .deb of the installed tree, for the release of Debian or Ubuntu that built it.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Roadloom authors" CACHE STRING "The .deb's maintainer, as NAME <ADDRESS>")
set(CPACK_PACKAGE_DESCRIPTION "Roadloom lays road, landscape and traffic only as far as the driver can see.
This package has the program, the C library with its headers, and the manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # which also runs ldconfig
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# dpkg-shlibdeps finds what is linked. The rest is started, served or loaded at run time.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "espeak-ng, graphviz, libjs-codemirror, libjs-d3")
if(ROADLOOM_VIEWER)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", fonts-dejavu-core, fonts-noto-core, libegl-mesa0 | libegl-vendor, libgl1-mesa-dri")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ffmpeg)
endif()

include(CPack)
