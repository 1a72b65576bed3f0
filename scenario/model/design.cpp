#include "scenario/model/design.hpp"
#include "base/assert.hpp"
#include "scenario/model/orders.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

using Cell = std::vector<double>; // by factor

std::size_t steps_of(const Factor& factor) {
    return factor.by_cell.empty() ? factor.levels.size() : factor.by_cell.size();
}

std::size_t combinations(const std::vector<Factor>& factors, std::optional<bool> is_blocked = std::nullopt) {
    std::size_t count = 1;
    for (const Factor& factor : factors)
        count *= !factor.is_tied && factor.is_blocked == is_blocked.value_or(factor.is_blocked) ? steps_of(factor) : 1;
    return count;
}

/// `outer` numbers the combinations of the blocked factors, and `inner` those of the others. The last factor varies
/// fastest.
Cell cell_of(const std::vector<Factor>& factors, std::size_t outer, std::size_t inner) {
    Cell cell(factors.size());
    for (std::size_t index = factors.size(); index-- > 0;) {
        const Factor& factor = factors[index];
        std::size_t& number = factor.is_blocked ? outer : inner;
        const std::size_t step = number % steps_of(factor);
        cell[index] = factor.by_cell.empty() ? factor.levels[step].value : factor.by_cell[step];
        number /= factor.is_tied ? 1 : steps_of(factor);
    }
    return cell;
}

std::size_t order_count(const Design& design) {
    if (design.order != TrialOrder::latin_square)
        return 1;
    return williams_rows(combinations(design.within, true)) * williams_rows(combinations(design.within, false));
}

/// The rows move on by one whenever rows and groups have both come round. So each group gets every row, whether the
/// groups take turns or the experimenter fills one after the other.
std::uint64_t row_of(std::uint64_t index, std::size_t groups, std::size_t rows) {
    return (index % rows + index / std::lcm(groups, rows) % rows) % rows;
}

std::vector<PlannedTrial> main_trials(const Design& design, std::uint64_t row, Key key) {
    const auto order = [&](std::size_t size, std::uint64_t number, Key own) {
        return design.order == TrialOrder::latin_square ? williams_order(size, number)
               : design.order == TrialOrder::random     ? shuffled_order(size, own)
                                                        : plain_order(size);
    };
    const std::size_t outer_cells = combinations(design.within, true);
    const bool has_blocks = std::ranges::any_of(design.within, &Factor::is_blocked);
    std::vector<PlannedTrial> trials;
    int round = 0;
    // A group's rows lie some way apart. The sum keeps its first members from all starting with one block.
    const std::uint64_t inner_row = row / williams_rows(outer_cells);
    for (int block = 1; const std::size_t outer : order(outer_cells, row + inner_row, key.with("blocks"))) {
        for (int repeat = 0; repeat < design.repeats; ++repeat, ++round)
            for (const std::size_t inner :
                 order(combinations(design.within, false), inner_row + static_cast<std::uint64_t>(round),
                       key.with(static_cast<std::uint64_t>(round))))
                trials.push_back({TrialKind::main, has_blocks ? block : repeat + 1, static_cast<int>(trials.size()) + 1,
                                  cell_of(design.within, outer, inner)});
        ++block;
    }
    return trials;
}

/// Where it has no level of its own, it has that of `like`.
PlannedTrial extra_trial(TrialKind kind, const ExtraTrials& extra, const PlannedTrial& like) {
    PlannedTrial trial{kind, kind == TrialKind::practice ? 0 : like.block, 0, like.levels, extra.has_actors};
    for (std::size_t index = 0; index < extra.levels.size(); ++index)
        trial.levels[index] = extra.levels[index].value_or(trial.levels[index]);
    return trial;
}

/// Each follows a main trial, and none follows another before all main trials have one.
std::vector<PlannedTrial> with_catch_trials(const std::vector<PlannedTrial>& main, const ExtraTrials& catches,
                                            Key key) {
    const std::vector<std::size_t> ranks = shuffled_order(main.size(), key);
    std::vector<PlannedTrial> trials;
    for (std::size_t index = 0; index < main.size(); ++index) {
        trials.push_back(main[index]);
        for (std::size_t rank = ranks[index]; rank < static_cast<std::size_t>(catches.count); rank += main.size())
            trials.push_back(extra_trial(TrialKind::catch_trial, catches, main[index]));
    }
    return trials;
}

bool have_same_levels(const Factor& one, const Factor& other) {
    return one.name == other.name && one.is_blocked == other.is_blocked && one.by_cell == other.by_cell &&
           std::ranges::equal(one.levels, other.levels,
                              [](const Level& a, const Level& b) { return a.value == b.value && a.word == b.word; });
}

} // namespace

std::optional<std::string> Factor::word_of(double value) const {
    const auto level = std::ranges::find(levels, value, &Level::value);
    return level != levels.end() && !level->word.empty() ? std::optional(level->word) : std::nullopt;
}

std::string levels_text(const Factor& factor) {
    std::string text;
    for (const Level& level : factor.levels)
        text += (text.empty() ? "" : ", ") + (level.word.empty() ? fmt::format("{:g}", level.value) : level.word);
    return text;
}

std::size_t Design::groups() const {
    return combinations(between);
}

std::size_t Design::cells() const {
    return combinations(within);
}

std::size_t Design::participants_to_balance() const {
    return groups() * order_count(*this);
}

const Factor* Design::factor_named(std::string_view name) const {
    for (const std::vector<Factor>* factors : {&between, &within})
        if (const auto found = std::ranges::find(*factors, name, &Factor::name); found != factors->end())
            return &*found;
    return nullptr;
}

LevelWords Design::level_words() const {
    LevelWords words;
    for (const std::vector<Factor>* factors : {&between, &within})
        for (const Factor& factor : *factors)
            for (const Level& level : factor.levels)
                if (!level.word.empty())
                    words[level.word][factor.name] = level.value;
    return words;
}

bool Design::varies_by_trial(std::size_t variable) const {
    return std::ranges::count(within, variable, &Factor::variable) > 0 ||
           (readouts && variable >= *readouts && variable <= readout(TrialReadout::is_catch));
}

TrialPlan::TrialPlan(const Design& design, std::uint64_t seed, std::uint64_t participant)
    : is_finite_(design.is_given) {
    if (!is_finite_)
        return;
    // Participant 0 comes before 1, as the last of a full set would.
    const std::uint64_t index = participant > 0 ? participant - 1 : design.participants_to_balance() - 1;
    group_ = cell_of(design.between, 0, index % design.groups());
    const Key key = Key(seed).with("design").with(participant);
    const std::vector<PlannedTrial> main =
        main_trials(design, row_of(index, design.groups(), order_count(design)), key);
    trials_ = with_catch_trials(main, design.catches, key.with("catch"));

    const std::size_t outer_cells = combinations(design.within, true);
    for (std::size_t number = 0; number < static_cast<std::size_t>(design.practice.count); ++number)
        practice_.push_back(extra_trial(TrialKind::practice, design.practice,
                                        {.levels = cell_of(design.within, number, number / outer_cells)}));
}

TrialSlot TrialPlan::after(TrialSlot slot) const {
    if (slot < 0)
        return has(slot - 1) ? slot - 1 : 1;
    return slot != 0 && has(slot + 1) ? slot + 1 : 0;
}

bool TrialPlan::has(TrialSlot slot) const {
    return slot < 0 ? -slot <= std::ssize(practice_) : slot > 0 && (!is_finite_ || slot <= std::ssize(trials_));
}

const PlannedTrial& TrialPlan::at(TrialSlot slot) const {
    static const PlannedTrial plain;
    ROADLOOM_ASSERT(has(slot));
    return !is_finite_ ? plain : (slot < 0 ? practice_ : trials_).at(static_cast<std::size_t>(std::abs(slot) - 1));
}

std::optional<double> TrialPlan::value(const Design& design, std::size_t variable, TrialSlot slot) const {
    if (!has(slot) || !design.varies_by_trial(variable))
        return std::nullopt;
    const PlannedTrial& trial = at(slot);
    if (const auto factor = std::ranges::find(design.within, variable, &Factor::variable);
        factor != design.within.end())
        return trial.levels.at(static_cast<std::size_t>(factor - design.within.begin()));
    const std::array<int, 4> readouts{std::abs(slot), trial.block, slot < 0 ? 1 : 0,
                                      trial.kind == TrialKind::catch_trial ? 1 : 0};
    return readouts.at(variable - *design.readouts);
}

bool have_same_trials(const Design& one, const Design& other) {
    const auto outline = [](const Design& design) {
        return std::tie(design.is_given, design.order, design.repeats, design.practice.count, design.practice.levels,
                        design.practice.has_actors, design.catches.count, design.catches.levels,
                        design.catches.has_actors);
    };
    return outline(one) == outline(other) && std::ranges::equal(one.between, other.between, have_same_levels) &&
           std::ranges::equal(one.within, other.within, have_same_levels);
}

} // namespace roadloom
