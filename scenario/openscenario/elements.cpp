// Stories, acts, groups, manoeuvres, events and actions, as one tree of elements.
#include "base/text.hpp"
#include "scenario/openscenario/reading.hpp"

#include <fmt/format.h>

namespace roadloom::openscenario {
namespace {

enum class ElementLevel { story, act, group, manoeuvre, event, action };

bool can_fire(const ConditionGroups& groups) {
    const auto can_hold = [](const Condition& condition) {
        const auto* fixed = std::get_if<ConstantTest>(&condition.test);
        return fixed == nullptr || fixed->holds;
    };
    return std::ranges::any_of(groups, [&](const auto& group) { return std::ranges::all_of(group, can_hold); });
}

class StoryTree {
public:
    explicit StoryTree(StoryReading& reading) : reading_(reading) {}

    void add_story(const Tag& story, std::size_t parent) {
        const std::size_t own = add(story, ElementLevel::story, {}, parent);
        for (const Tag& act : story.children("Act")) {
            const std::size_t index = add(act, ElementLevel::act,
                                          {.start = read_trigger(act.child("StartTrigger"), reading_),
                                           .stop = read_trigger(act.child("StopTrigger"), reading_)},
                                          own);
            for (const Tag& group : act.children("ManeuverGroup"))
                add_group(group, index);
        }
    }

    /// Each ElementTest gets the element that its condition names.
    void resolve_references() {
        std::vector<StoryElement>& elements = reading_.storyboard.elements;
        for (std::size_t index = 0; index < elements.size(); ++index)
            for (std::optional<ConditionGroups>* trigger : {&elements[index].start, &elements[index].stop})
                if (*trigger)
                    resolve_references(**trigger, index);
    }

    /// It is the onset of whoever acts there, if that is not the driver.
    void mark_onset(const Given<std::string>& name) {
        const std::vector<std::size_t> found = named(name.value, {});
        if (found.empty())
            throw InputError(fmt::format("onset: the file has no act, event or the like named {}{}",
                                         in_quotes(name.value), spelling_hint(name.value, names_at({}))),
                             name.source);
        const Storyboard& storyboard = reading_.storyboard;
        std::size_t element =
            *std::ranges::max_element(found, {}, [&](std::size_t each) { return listed_.at(each).level; });
        if (listed_.at(element).level == ElementLevel::action)
            element = listed_.at(element).parent;
        std::optional<EntityIndex> actor = first_actor(element);
        for (EntityIndex entity = 0; !actor && entity < storyboard.entities.size(); ++entity)
            actor = entity != storyboard.driver ? std::optional(entity) : std::nullopt;
        if (!actor)
            throw InputError("onset: the file has no entity but the driver's", name.source);
        reading_.add({.action = OnsetAction{}, .actors = {*actor}, .source = name.source}, element);
    }

private:
    struct Listed {
        ElementLevel level = ElementLevel::story;
        std::size_t parent = 0;
    };

    static std::size_t runs_of(const Tag& tag) {
        return static_cast<std::size_t>(std::max(1.0, tag.number_or("maximumExecutionCount", 1, {0, UINT32_MAX})));
    }

    std::size_t add(const Tag& tag, ElementLevel level, StoryElement element, std::size_t parent) {
        element.name = tag.text_or("name");
        element.source = tag.source();
        by_name_.emplace(element.name, reading_.storyboard.elements.size());
        listed_[reading_.storyboard.elements.size()] = {level, parent};
        return reading_.add(std::move(element), parent);
    }

    void add_group(const Tag& group, std::size_t parent) {
        const Tag actors = group.child("Actors");
        const StoryElement acting{.actors = entities_listed(actors, reading_),
                                  .adds_triggering = actors.flag("selectTriggeringEntities", false)};
        const std::size_t own = add(group, ElementLevel::group, {.most_runs = runs_of(group)}, parent);
        for (const char* kind : {"CatalogReference", "Maneuver"})
            for (const Tag& given : group.children(kind)) {
                const Tag manoeuvre = called_up(given, {"Maneuver"}, reading_);
                const std::size_t index = add(manoeuvre, ElementLevel::manoeuvre, {}, own);
                for (const Tag& event : manoeuvre.children("Event"))
                    add_event(event, acting, index);
            }
    }

    void add_event(const Tag& event, const StoryElement& acting, std::size_t parent) {
        using enum StoryElement::Priority;
        const std::array priorities{parallel, skip, stops_siblings, stops_siblings};
        const std::size_t own =
            add(event, ElementLevel::event,
                {.start = read_trigger(event.child("StartTrigger"), reading_),
                 .most_runs = runs_of(event),
                 .priority = priorities.at(event.word("priority", {"parallel", "skip", "override", "overwrite"}))},
                parent);
        for (const Tag& action : event.children("Action")) {
            const Tag inner = action.choice({"PrivateAction", "GlobalAction", "UserDefinedAction"});
            StoryElement element;
            if (inner.name() == "PrivateAction") {
                action.spend(acting.actors.size());
                element = acting;
                element.action = read_private_action(inner, reading_);
            } else if (inner.name() == "GlobalAction") {
                read_global_action(inner, element, reading_);
            } else {
                inner.omit();
            }
            add(action, ElementLevel::action, std::move(element), own);
        }
    }

    /// From the story down to the element itself.
    std::vector<std::size_t> path_to(std::size_t element) const {
        std::vector<std::size_t> path;
        for (; listed_.contains(element); element = listed_.at(element).parent)
            path.insert(path.begin(), element);
        return path;
    }

    /// A name may have those of the elements above it in front, as in "Story::Act::Event".
    std::vector<std::size_t> named(const std::string& name, std::optional<ElementLevel> level) const {
        const std::size_t last = by_name_.contains(name) ? std::string::npos : name.rfind("::");
        std::vector<std::size_t> found;
        for (auto [each, end] = by_name_.equal_range(last == std::string::npos ? name : name.substr(last + 2));
             each != end; ++each) {
            std::string whole;
            for (const std::size_t step : path_to(each->second))
                whole += "::" + reading_.storyboard.elements[step].name;
            if (whole.ends_with("::" + name) &&
                listed_.at(each->second).level == level.value_or(listed_.at(each->second).level))
                found.push_back(each->second);
        }
        return found;
    }

    std::vector<std::string> names_at(std::optional<ElementLevel> level) const {
        std::vector<std::string> names;
        for (const auto& [element, listed] : listed_)
            if (listed.level == level.value_or(listed.level))
                names.push_back(reading_.storyboard.elements[element].name);
        return names;
    }

    /// Of several with that name, as from a catalog, the nearest in the tree.
    std::size_t referred_to(const Tag& tag, std::size_t from) const {
        const std::string name = tag.text("storyboardElementRef");
        const auto level = tag.word<ElementLevel>("storyboardElementType",
                                                  {"story", "act", "maneuverGroup", "maneuver", "event", "action"});
        const std::vector<std::size_t> found = named(name, level);
        if (found.empty())
            tag.fail(fmt::format("there is no {} named {}{}", tag.text("storyboardElementType"), in_quotes(name),
                                 spelling_hint(name, names_at(level))));
        tag.spend(by_name_.count(reading_.storyboard.elements[found[0]].name));
        const std::vector<std::size_t> own = path_to(from);
        return *std::ranges::max_element(found, {}, [&](std::size_t each) {
            const std::vector<std::size_t> other = path_to(each);
            return std::ranges::mismatch(own, other).in1 - own.begin();
        });
    }

    void resolve_references(ConditionGroups& groups, std::size_t from) const {
        for (std::vector<Condition>& group : groups)
            for (Condition& condition : group)
                if (auto* test = std::get_if<ElementTest>(&condition.test))
                    test->element = referred_to(reading_.element_references[test->element], from);
    }

    std::optional<EntityIndex> first_actor(std::size_t element) const {
        const StoryElement& own = reading_.storyboard.elements[element];
        for (const EntityIndex actor : own.actors)
            if (actor != reading_.storyboard.driver)
                return actor;
        for (const std::size_t child : own.children)
            if (const auto actor = first_actor(child))
                return actor;
        return std::nullopt;
    }

    StoryReading& reading_;
    std::map<std::size_t, Listed> listed_; // by element
    std::multimap<std::string, std::size_t> by_name_;
};

} // namespace

void read_stories(const Tag& storyboard, std::size_t root, const Given<std::string>& onset, StoryReading& reading) {
    reading.storyboard.story = root;
    StoryTree tree(reading);
    for (const Tag& story : storyboard.children("Story"))
        tree.add_story(story, root);
    std::optional<ConditionGroups> stop = read_trigger(storyboard.child("StopTrigger"), reading);
    if (!stop || !can_fire(*stop))
        storyboard.omit("a <StopTrigger> that can fire, so the story has no end");
    reading.storyboard.elements[root].stop = std::move(stop);
    tree.resolve_references();
    if (!onset.value.empty())
        tree.mark_onset(onset);
}

} // namespace roadloom::openscenario
