#include "service/cli/sound_setup.hpp"

#include "service/cli/flags.hpp"
#include "sound/live_sound.hpp"
#include "sound/sound_faults.hpp"

#include <fmt/ranges.h>

namespace roadloom {
namespace {

SoundMoment sound_moment_of(const PublishedState& published) {
    const SoundFlow flow = published.phase == Phase::running ? SoundFlow::running
                           : published.phase == Phase::ended ? SoundFlow::ended
                                                             : SoundFlow::paused;
    return {published.frame, published.stepped_at, flow, published.drive->number, 0, published.network};
}

void refuse_if_any(std::vector<Diagnostic> faults) {
    if (!faults.empty())
        throw InputError(std::move(faults));
}

/// The sound of a live session.
class SessionSound : public SessionListener {
public:
    SessionSound(Session& session, const SoundArguments& arguments, bool has_person)
        : session_(session), has_person_(has_person) {
        const std::shared_ptr<const Network> network = session.published()->network;
        refuse_if_any(clips_.prepare(sounds_of(*network)));
        const std::string card = card_named_by(arguments);
        sound_.emplace(card, clips_,
                       LiveSoundCalls{[&session] { return sound_moment_of(*session.published()); },
                                      [&session](OnsetReport report) { session.report_onset(std::move(report)); },
                                      [&session](const std::string& text) { session.notice(text); }});
        if (!sound_->has_card() && !card.empty())
            throw InputError(fmt::format("the sound card '{}' cannot be opened; another program may have it", card));
        require_card(*network);
        had_card_ = sound_->has_card();
        must_tell_of_silence_ = !had_card_;
        session.add_listener(*this);
    }
    SessionSound(const SessionSound&) = delete;
    SessionSound& operator=(const SessionSound&) = delete;
    ~SessionSound() override { session_.remove_listener(*this); }

    // The scenario may have been edited since, or the card have gone.
    void starting(const Run& run) override {
        refuse_if_any(clips_.prepare(sounds_of(run.drive().network())));
        require_card(run.drive().network());
    }

    void stepped(const Frame& frame) override {
        if (const bool has_card = sound_->has_card(); std::exchange(had_card_, has_card) != has_card)
            session_.set_trouble("sound", had_card_ || sounds_of(*session_.published()->network).empty()
                                              ? ""
                                              : "the sound card was gone");
        if (std::exchange(presentation_, frame.presentation) != frame.presentation || frame.step == 0)
            sound_->wake();
        // After the start, which clients take for the first event. A listener itself must not call the session.
        if (std::exchange(must_tell_of_silence_, false))
            teller_ = std::jthread([this] { session_.notice("There is no sound card, so the drive is silent."); });
    }

private:
    void require_card(const Network& network) const {
        if (!has_person_ || sound_->has_card())
            return;
        if (const std::vector<Sound> sounds = sounds_of(network); !sounds.empty())
            throw InputError("this study plays sounds, and there is no sound card. Connect one and start Roadloom "
                             "again, or add --sound off if the sounds come from elsewhere",
                             sounds.front().source);
    }

    Session& session_;
    bool has_person_;
    bool had_card_ = false;
    bool must_tell_of_silence_ = false;
    std::shared_ptr<const Presentation> presentation_;
    StimulusClips clips_;
    std::optional<LiveSound> sound_;
    std::jthread teller_;
};

} // namespace

void add_sound_flags(Flags flags, SoundArguments& arguments) {
    flags.text("--sound", "on|off|CARD", "Play on the usual sound card (on), on none, or on one by a part of its name",
               [&arguments](const std::string& given) {
                   const std::string word = lower_case(trimmed(given));
                   if (word.empty())
                       throw CLI::ValidationError("--sound", "give on, off or a part of a sound card's name");
                   arguments = {word != "off", word == "on" || word == "off" ? "" : std::string(trimmed(given))};
               });
}

std::string card_named_by(const SoundArguments& arguments) {
    if (arguments.card.empty())
        return "";
    const std::vector<std::string> cards = sound_cards();
    std::vector<std::string> fitting;
    for (const std::string& card : cards) {
        if (card == arguments.card)
            return card;
        if (lower_case(card).find(lower_case(arguments.card)) != std::string::npos)
            fitting.push_back(card);
    }
    if (fitting.size() == 1)
        return fitting.front();
    const std::vector<std::string>& offered = fitting.empty() ? cards : fitting;
    throw InputError(fmt::format("--sound: {} sound card has {} in its name; {}",
                                 fitting.empty() ? "no" : "more than one", in_quotes(arguments.card),
                                 offered.empty() ? "this computer has none"
                                                 : fmt::format("choose from '{}'", fmt::join(offered, "', '"))));
}

Attachment attach_sound(Session& session, const SoundArguments& arguments, bool has_person) {
    const std::shared_ptr<const Network> network = session.published()->network;
    if (!arguments.is_on) {
        if (has_person && !sounds_of(*network).empty())
            session.notice("warning: with --sound off, this computer plays none of the study's sounds");
        return {};
    }
    if (session.options().is_live)
        return std::make_shared<SessionSound>(session, arguments, has_person);
    refuse_if_any(sound_faults(*network));
    return {};
}

} // namespace roadloom
