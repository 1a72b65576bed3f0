#include "service/cli/stream_setup.hpp"

#include "service/cli/flags.hpp"
#include "service/cli/stream_file.hpp"
#include "service/instruments/lsl_inlets.hpp"
#include "service/instruments/lsl_outlets.hpp"
#include "service/instruments/lsl_samples.hpp"

namespace roadloom {
namespace {

struct AttachedStreams {
    std::list<StreamFeed> feeds;
    std::optional<LslOutlets> outlets;
    std::optional<LslInlets> inlets;
};

const Stream& stream_for_file(const Protocol& protocol, const std::string& name) {
    std::vector<std::string> names;
    for (const Stream& stream : protocol.streams) {
        if (stream.name == name)
            return stream;
        names.push_back(stream.name);
    }
    throw InputError("--stream: the scenario has no stream " + in_quotes(name) + spelling_hint(name, names));
}

/// Channels go by their places, so a column of the right name in another place is likely a mistake.
void warn_of_column_order(Session& session, const Protocol& protocol, const Stream& stream, const std::string& file,
                          const std::vector<std::string>& columns) {
    std::vector<StreamChannel> channels = stream.channels;
    if (protocol.gaze && protocol.gaze->stream == stream.name)
        channels.insert(channels.end(), {{"x", protocol.gaze->x}, {"y", protocol.gaze->y}});
    for (const StreamChannel& channel : channels)
        if (const std::string name = lower_case(channel.name);
            std::ranges::count(columns, name) > 0 && columns[channel.index] != name)
            session.notice(fmt::format("warning: {} is channel {} of the stream {}, which in {} is the column {}",
                                       in_quotes(channel.name), channel.index + 1, in_quotes(stream.name), file,
                                       in_quotes(columns[channel.index])));
}

std::vector<StreamSample> samples_from_file(Session& session, const Protocol& protocol, const std::string& name,
                                            const std::string& file) {
    const Stream& stream = stream_for_file(protocol, name);
    StreamFile read = read_stream_file(name, file);
    if (read.channels.empty() && !read.samples.front().text.empty())
        read.channels = {"text"};
    if (const std::size_t needed = channels_needed(protocol, stream); read.channels.size() < needed)
        throw InputError(fmt::format("the stream {} needs {} channels, but the file has {} beside 'time'",
                                     in_quotes(name), needed, read.channels.size()),
                         {file});
    warn_of_column_order(session, protocol, stream, file, read.channels);
    if (session.options().is_live)
        session.notice(fmt::format("warning: the stream {} comes from {}, and from no device", in_quotes(name), file));
    return std::move(read.samples);
}

} // namespace

void add_stream_flags(Flags flags, StreamArguments& arguments) {
    flags.texts("--stream", "NAME=FILE", "Take a stream's samples from a CSV file, with the columns time and channels",
                [&arguments](const std::vector<std::string>& given) {
                    for (const std::string& each : given) {
                        const std::size_t equals = each.find('=');
                        if (equals == 0 || equals == std::string::npos || equals + 1 == each.size())
                            throw CLI::ValidationError("--stream", in_quotes(each) + " is not NAME=FILE");
                        if (!arguments.files.emplace(each.substr(0, equals), each.substr(equals + 1)).second)
                            throw CLI::ValidationError("--stream",
                                                       in_quotes(each.substr(0, equals)) + " is given twice");
                    }
                });
    flags.toggle("--lsl", "Send every step and event to Lab Streaming Layer", arguments.has_outlets);
    flags.text("--lsl-name", "NAME", "As --lsl, under this name in place of Roadloom",
               [&arguments](const std::string& name) {
                   if (trimmed(name).empty())
                       throw CLI::ValidationError("--lsl-name", "the name is empty");
                   arguments.has_outlets = true;
                   arguments.outlet_name = name;
               });
}

Attachment attach_streams(Session& session, const StreamArguments& arguments, bool has_person) {
    const std::shared_ptr<const Network> network = session.published()->network;
    const bool is_live = session.options().is_live;
    if (arguments.has_outlets && !is_live)
        throw InputError("--lsl needs a drive in real time: one in a window, with --driver udp, or under 'serve'");

    auto attached = std::make_shared<AttachedStreams>();
    std::set<std::string> from_files;
    for (const auto& [name, file] : arguments.files) {
        attached->feeds.emplace_back(session, samples_from_file(session, network->protocol, name, file));
        from_files.insert(name);
    }
    if (arguments.has_outlets)
        attached->outlets.emplace(session, arguments.outlet_name);
    if (is_live)
        attached->inlets.emplace(session, has_person, from_files);
    else
        for (const Stream& stream : network->protocol.streams)
            if (!from_files.contains(stream.name))
                session.notice(fmt::format("The stream {} has no samples, as the drive is not in real time; --stream "
                                           "{}=FILE.csv gives it some.",
                                           in_quotes(stream.name), stream.name));
    return attached;
}

} // namespace roadloom
