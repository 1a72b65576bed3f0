// Puts a new text together from the parts of an old one that are still wanted.
#pragma once

#include "scenario/editing/matching.hpp"
#include "scenario/editing/spelling.hpp"

#include <map>

namespace roadloom::editing {

/// Use one for each file. Its result may be wrong for rare spellings, so the caller parses it again to check.
class Reviser {
public:
    /// A changed value at `careful_depth` or deeper is written anew. Sections have depth 1.
    Reviser(const SourceText& source, Indents indents, int careful_depth)
        : source_(source), indents_(indents), careful_depth_(careful_depth) {}

    std::string file(const Written& root, const YamlNode& wanted);

private:
    /// Whole lines, and the part of the old text that they replace.
    struct Lines {
        std::string text;
        std::size_t begin = 0;
        std::size_t end = 0;
    };

    // For both styles: reviser.cpp
    bool keeps(const Written& old, const YamlTree& wanted);
    bool may_edit(const Written& old, const YamlNode& wanted, Nesting nesting) const;
    void note_anchor(const Written& old, const YamlTree& wanted);
    std::vector<Match> matches_for(const Written& old, const YamlNode& wanted) const;
    std::vector<YamlChild> entries_to_write(const Written& old, const YamlNode& wanted) const;
    YamlTree present_value(const Written& merged) const;
    std::string head_of(const WrittenEntry& old, const YamlChild& wanted, bool in_flow) const;

    // block_revision.cpp
    Lines block(const Written& old, const YamlNode& wanted, Nesting nesting, std::size_t earliest);
    std::string block_entry(const WrittenEntry& old, const YamlChild& wanted, Nesting nesting, std::size_t end);
    std::string nested_block(const std::string& head, const WrittenEntry& old, const YamlTree& wanted, Nesting nesting,
                             std::size_t end);
    std::optional<std::string> renested(const WrittenEntry& old, const YamlChild& wanted, Nesting nesting,
                                        std::size_t end);
    std::string comments_of(const WrittenEntry& old, std::size_t end) const;

    // flow_revision.cpp
    std::string flow(const Written& old, const YamlTree& wanted, Nesting nesting);
    std::string flow_entry(const WrittenEntry& old, const YamlChild& wanted, Nesting nesting);
    bool outgrows_line(const Written& old, const YamlNode& wanted, std::string_view line, std::size_t width) const;
    std::string unfolded(const std::string& head, const Written& old, const YamlChild& wanted, Nesting nesting);

    const SourceText& source_;
    Indents indents_;
    int careful_depth_;
    std::map<std::string, YamlTree> anchors_; ///< what each stands for at the end of the new text so far
};

} // namespace roadloom::editing
