# A build with a sanitizer is made once and thrown away, so it parses the large headers once and not in every unit.
# Other builds do without, as ccache could not share their objects.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize" OR ROADLOOM_FUZZ)
    function(roadloom_precompile)
    endfunction()
    return()
endif()

add_compile_definitions(BOOST_ALL_NO_LIB _REENTRANT) # Boost and SDL bring them to some targets, so all must have them
set(common_headers <algorithm> <chrono> <cmath> <deque> <filesystem> <fstream> <functional> <map> <memory> <mutex>
                   <optional> <ranges> <set> <span> <sstream> <thread> <unordered_map> <variant> <fmt/format.h>
                   <nlohmann/json.hpp>)

# roadloom_precompile(TARGET GROUP headers...). The targets of a group have the same flags, and share the first one's.
function(roadloom_precompile target group)
    get_property(first GLOBAL PROPERTY roadloom_first_of_${group})
    if(first)
        target_precompile_headers(${target} REUSE_FROM ${first})
    else()
        target_precompile_headers(${target} PRIVATE ${common_headers} ${ARGN})
        set_property(GLOBAL PROPERTY roadloom_first_of_${group} ${target})
    endif()
endfunction()
