// The part of liblsl's C interface that is used here. Debian has no package of it, so it is loaded when first needed.
#pragma once

#include "service/session/published_state.hpp"

namespace roadloom {

struct LslLibrary {
    /// These are only pointed to.
    struct Info;
    struct Resolver;
    struct Inlet;
    struct Outlet;
    struct Element;

    /// The library's own numbers.
    static constexpr std::int32_t float_format = 1;
    static constexpr std::int32_t double_format = 2;
    static constexpr std::int32_t string_format = 3;
    static constexpr std::int32_t timeout_error = -1;
    static constexpr double irregular_rate = 0;

    double (*local_clock)();
    void (*destroy_string)(char*);

    Info* (*create_streaminfo)(const char* name, const char* type, std::int32_t channels, double rate,
                               std::int32_t format, const char* source_id);
    void (*destroy_streaminfo)(Info*);
    const char* (*get_name)(Info*);
    const char* (*get_type)(Info*);
    const char* (*get_hostname)(Info*);
    const char* (*get_source_id)(Info*);
    const char* (*get_uid)(Info*);
    std::int32_t (*get_channel_count)(Info*);
    std::int32_t (*get_channel_format)(Info*);
    double (*get_nominal_srate)(Info*);
    Element* (*get_desc)(Info*);
    Element* (*append_child)(Element*, const char* name);
    Element* (*append_child_value)(Element*, const char* name, const char* value);

    Resolver* (*create_continuous_resolver)(double forget_after);
    void (*destroy_continuous_resolver)(Resolver*);
    std::int32_t (*resolver_results)(Resolver*, Info** found, std::uint32_t most);

    Inlet* (*create_inlet)(Info*, std::int32_t buffered, std::int32_t chunk, std::int32_t recovers);
    void (*destroy_inlet)(Inlet*);
    void (*open_stream)(Inlet*, double timeout, std::int32_t* error);
    double (*time_correction)(Inlet*, double timeout, std::int32_t* error);
    double (*pull_sample_d)(Inlet*, double* values, std::int32_t channels, double timeout, std::int32_t* error);
    double (*pull_sample_str)(Inlet*, char** texts, std::int32_t channels, double timeout, std::int32_t* error);

    Outlet* (*create_outlet)(Info*, std::int32_t chunk, std::int32_t buffered);
    void (*destroy_outlet)(Outlet*);
    std::int32_t (*have_consumers)(Outlet*);
    std::int32_t (*push_sample_dt)(Outlet*, const double* values, double stamp);
    std::int32_t (*push_sample_strt)(Outlet*, const char** texts, double stamp);

    Clock::time_point epoch; ///< at which its clock read 0

    Clock::time_point moment_of(double stamp) const { return epoch + clock_time(stamp); }
    double stamp_of(Clock::time_point moment) const { return seconds_between(epoch, moment); }
};

template <typename Object>
using LslHandle = std::unique_ptr<Object, void (*)(Object*)>;

/// For how long an inlet or an outlet keeps what is not taken from it, s.
inline constexpr std::int32_t lsl_buffer_time = 360;

/// Throws an InputError that says how to get it.
const LslLibrary& lsl_library();

} // namespace roadloom
