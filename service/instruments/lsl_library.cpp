#include "service/instruments/lsl_library.hpp"

#include <fmt/format.h>

#include <dlfcn.h>

#include <cstdlib>

namespace roadloom {
namespace {

std::string lsl_setting(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr ? value : "";
}

/// Where pip and conda put the library, of those environments that may be the user's.
std::vector<std::filesystem::path> packaged_lsl_files() {
    constexpr std::string_view in_wheel = "pylsl/lib/liblsl.so";
    std::error_code ignored;
    const std::filesystem::path program = std::filesystem::canonical("/proc/self/exe", ignored);
    std::vector<std::filesystem::path> files;
    for (std::filesystem::path folder = program; folder.has_relative_path(); folder = folder.parent_path())
        if (folder.filename() == "site-packages") // the program came in Roadloom's own wheel
            files.push_back(folder / in_wheel);

    std::vector<std::filesystem::path> environments{program.parent_path().parent_path() / "python"}; // of ./run
    for (const char* variable : {"VIRTUAL_ENV", "CONDA_PREFIX"})
        if (const std::string folder = lsl_setting(variable); !folder.empty())
            environments.emplace_back(folder);
    for (const std::filesystem::path& environment : environments) {
        files.push_back(environment / "lib/liblsl.so");
        for (const auto& python : std::filesystem::directory_iterator(environment / "lib", ignored))
            if (python.path().filename().string().starts_with("python3"))
                files.push_back(python.path() / "site-packages" / in_wheel);
    }
    std::erase_if(files, [&](const auto& file) { return !std::filesystem::exists(file, ignored); });
    return files;
}

/// It is never closed, as its threads may outlive the last call.
void* open_lsl() {
    for (const char* variable : {"ROADLOOM_LSL", "PYLSL_LIB"})
        if (const std::string file = lsl_setting(variable); !file.empty()) {
            if (void* library = dlopen(file.c_str(), RTLD_NOW))
                return library;
            throw InputError(fmt::format("{} should name the library liblsl, but {}", variable, dlerror()));
        }
    for (const char* name : {"liblsl.so.2", "liblsl.so"})
        if (void* library = dlopen(name, RTLD_NOW))
            return library;
    std::string refusal;
    for (const std::filesystem::path& file : packaged_lsl_files()) {
        if (void* library = dlopen(file.c_str(), RTLD_NOW))
            return library;
        refusal = fmt::format(" ({})", dlerror());
    }
    throw InputError(fmt::format("Lab Streaming Layer needs the library liblsl, which is missing{}. Run 'pip install "
                                 "pylsl' in an active Python environment, or set ROADLOOM_LSL to a liblsl.so",
                                 refusal));
}

/// The closest of a few readings, since the thread may be held up between the two clocks.
Clock::time_point epoch_of(const LslLibrary& lsl) {
    constexpr int readings = 5;
    Clock::time_point epoch = Clock::time_point::max();
    for (int reading = 0; reading < readings; ++reading) {
        const Clock::duration age = clock_time(lsl.local_clock());
        epoch = std::min(epoch, Clock::now() - age);
    }
    return epoch;
}

LslLibrary load_lsl() {
    void* library = open_lsl();
    const auto bind = [&]<typename Function>(Function*& function, const char* name) {
        function = reinterpret_cast<Function*>(dlsym(library, name));
        if (function == nullptr)
            throw InputError(fmt::format("the library is not liblsl, or too old: {}", dlerror()));
    };
    LslLibrary lsl{};
    bind(lsl.local_clock, "lsl_local_clock");
    bind(lsl.destroy_string, "lsl_destroy_string");
    bind(lsl.create_streaminfo, "lsl_create_streaminfo");
    bind(lsl.destroy_streaminfo, "lsl_destroy_streaminfo");
    bind(lsl.get_name, "lsl_get_name");
    bind(lsl.get_type, "lsl_get_type");
    bind(lsl.get_hostname, "lsl_get_hostname");
    bind(lsl.get_source_id, "lsl_get_source_id");
    bind(lsl.get_uid, "lsl_get_uid");
    bind(lsl.get_channel_count, "lsl_get_channel_count");
    bind(lsl.get_channel_format, "lsl_get_channel_format");
    bind(lsl.get_nominal_srate, "lsl_get_nominal_srate");
    bind(lsl.get_desc, "lsl_get_desc");
    bind(lsl.append_child, "lsl_append_child");
    bind(lsl.append_child_value, "lsl_append_child_value");
    bind(lsl.create_continuous_resolver, "lsl_create_continuous_resolver");
    bind(lsl.destroy_continuous_resolver, "lsl_destroy_continuous_resolver");
    bind(lsl.resolver_results, "lsl_resolver_results");
    bind(lsl.create_inlet, "lsl_create_inlet");
    bind(lsl.destroy_inlet, "lsl_destroy_inlet");
    bind(lsl.open_stream, "lsl_open_stream");
    bind(lsl.time_correction, "lsl_time_correction");
    bind(lsl.pull_sample_d, "lsl_pull_sample_d");
    bind(lsl.pull_sample_str, "lsl_pull_sample_str");
    bind(lsl.create_outlet, "lsl_create_outlet");
    bind(lsl.destroy_outlet, "lsl_destroy_outlet");
    bind(lsl.have_consumers, "lsl_have_consumers");
    bind(lsl.push_sample_dt, "lsl_push_sample_dt");
    bind(lsl.push_sample_strt, "lsl_push_sample_strt");
    lsl.epoch = epoch_of(lsl);
    return lsl;
}

} // namespace

const LslLibrary& lsl_library() {
    static const LslLibrary library = load_lsl();
    return library;
}

} // namespace roadloom
