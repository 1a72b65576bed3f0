#include "osg_viewer/presence.hpp"
#include "records/replay/playback.hpp"
#include "records/replay/verify.hpp"
#include "records/store/study.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/interruption.hpp"
#include "service/cli/player.hpp"
#include "service/cli/replay_sound.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {
namespace {

/// Returns the time at which the window was closed.
double play_in_window(Playback& playback, Range span, const ViewOptions& view, const SoundArguments& heard,
                      std::ostream& notes) {
    const Interruption interruption;
    Window window(view, nullptr, WindowUse::replay);
    Player player(span, playback.run().options.drive.rate);
    Frame frame = playback.frame_at(player.time());
    ReplaySound sound(heard, playback.network(), frame, notes);
    window.show(frame);
    for (auto before = Clock::now(); !interruption.is_asked_for();) {
        const auto now = Clock::now();
        const double elapsed = seconds_between(std::exchange(before, now), now);
        const WindowInput input = window.poll(frame.driver, elapsed);
        const double earlier = player.time();
        player.advance({}, elapsed);
        for (const PlayerKeys& key : input.player)
            player.advance(key, 0);
        if (input.quit)
            break;
        if (!Range{-0.2, 10}.contains(player.time() - earlier))
            window.forget();
        frame = playback.frame_at(player.time());
        sound.follow(frame, elapsed);
        window.set_caption(player.caption());
        window.show(frame);
    }
    return player.time();
}

void write_outputs(Database& study, Playback& playback, Range span, DriveOutputs& outputs) {
    const RunRecord& run = playback.run();
    const auto first = static_cast<std::uint64_t>(std::llround(span.low * run.options.drive.rate));
    const auto last = static_cast<std::uint64_t>(std::llround(span.high * run.options.drive.rate));
    for (const StoredEvent& event : events_of(study, run.id))
        if (first <= event.step && event.step <= last)
            outputs.happened(event.fields);
    const Interruption interruption;
    for (std::uint64_t step = first; outputs.needs_steps() && step <= last && !interruption.is_asked_for(); ++step)
        outputs.stepped(playback.frame(step));
}

/// Returns whether the run repeats.
bool report_verdict(const Verdict& verdict, const RunRecord& run, const ReplayArguments& arguments,
                    const Console& console) {
    if (verdict.difference)
        console.err << to_string({Severity::error,
                                  {arguments.study},
                                  fmt::format("run {} does not repeat: {}{}", run.id, *verdict.difference,
                                              run.build == this_build()
                                                  ? ""
                                                  : fmt::format(". It was recorded by {}, and this is {}", run.build,
                                                                this_build()))})
                    << '\n';
    else if (!arguments.json)
        console.out << fmt::format(
            "Run {} repeats: {} steps and {} edits give the recorded hashes, the last being {}\n", run.id,
            verdict.steps, verdict.edits, hash_text(verdict.hash));
    return !verdict.difference;
}

} // namespace

int replay_command(ReplayArguments arguments, const Console& console) {
    Database study = open_study_to_read(arguments.study);
    Playback playback(study, find_run(study, arguments.run_number));
    const RunRecord& run = playback.run();
    if (arguments.from > run.seconds)
        throw InputError(fmt::format("--from lies after the end of run {}, which lasts {:.1f} s", run.id, run.seconds));
    const Range span{arguments.from, std::min(arguments.until, run.seconds)};
    const std::vector<std::string> files = arguments.outputs.files();
    check_outputs(arguments.study, playback.network(), files);
    ViewOptions view = settled_view(arguments.view, console.err);
    view.title = fmt::format("{}, run {}", window_title(playback.network()), run.id);
    const bool writes = std::ranges::any_of(files, [](const std::string& file) { return !file.empty(); });
    if (!arguments.headless && !arguments.verifies && !has_display()) {
        if (!writes) {
            require_viewer("a replay in a window, unlike --verify,");
            throw InputError("there is no display to open a window on; --verify, --screenshot and --video need none");
        }
        arguments.headless = true;
    }

    Json result = json_of(run);
    bool is_sound = true;
    if (arguments.verifies) {
        const Verdict verdict = verify(study, run, view.threads);
        is_sound = report_verdict(verdict, run, arguments, console);
        result.update(
            {{"verified", is_sound}, {"hash", hash_text(verdict.hash)}, {"difference", or_null(verdict.difference)}});
    }
    study.roll_back(); // what follows may take an hour, and other drives must be able to merge their runs
    const double last_time = arguments.headless || arguments.verifies
                                 ? span.high
                                 : play_in_window(playback, span, view, arguments.sound, console.err);
    if (writes) {
        DriveOutputs outputs(arguments.outputs, view, false, console);
        outputs.open();
        if (span.low > 0 && !arguments.outputs.audio.empty())
            outputs.notice(fmt::format("The first sample of {} is at {:.4f} s of the run.", arguments.outputs.audio,
                                       std::round(span.low * run.options.drive.rate) / run.options.drive.rate));
        write_outputs(study, playback, span, outputs);
        outputs.finish(playback.frame_at(last_time));
    }
    if (arguments.json)
        console.out << to_text(result) << '\n';
    else if (!arguments.verifies)
        console.out << fmt::format("Replayed run {} of participant {}, from {} to {}\n", run.id,
                                   run.options.drive.layout.participant, clock_text(span.low), clock_text(last_time));
    return is_sound ? exit_status::done : exit_status::bad_input;
}

} // namespace roadloom
