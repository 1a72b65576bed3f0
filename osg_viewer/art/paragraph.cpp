#include "osg_viewer/art/paragraph.hpp"

#include "base/text.hpp"

#include <unicode/ubidi.h>
#include <unicode/ubrk.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <memory>

namespace roadloom {
namespace {

/// A text as ICU takes it.
struct Utf16Text {
    std::u16string units;
    std::vector<std::size_t> characters; ///< that each unit belongs to, and one for the end

    explicit Utf16Text(const std::u32string& text) {
        for (std::size_t at = 0; at < text.size(); ++at) {
            if (U_IS_BMP(text[at]))
                units += static_cast<char16_t>(text[at]);
            else
                units += {U16_LEAD(text[at]), U16_TRAIL(text[at])};
            characters.resize(units.size(), at);
        }
        characters.push_back(text.size());
    }

    int size() const { return static_cast<int>(units.size()); }

    void mark(UBreakIteratorType type, LineEnd kind, std::vector<LineEnd>& ends) const {
        UErrorCode status = U_ZERO_ERROR;
        const std::unique_ptr<UBreakIterator, void (*)(UBreakIterator*)> breaks(
            ubrk_open(type, "", units.data(), size(), &status), ubrk_close);
        if (!breaks)
            return;
        for (int at = ubrk_next(breaks.get()); at != UBRK_DONE; at = ubrk_next(breaks.get()))
            ends[characters[static_cast<std::size_t>(at)]] = kind;
    }
};

Paragraph analysed(std::u32string text) {
    const Utf16Text utf16(text);
    std::vector ends(text.size() + 1, LineEnd::never);
    utf16.mark(UBRK_CHARACTER, LineEnd::in_a_word, ends);
    utf16.mark(UBRK_LINE, LineEnd::freely, ends);
    ends.back() = LineEnd::freely;
    return {std::move(text), std::move(ends), ubidi_getBaseDirection(utf16.units.data(), utf16.size()) == UBIDI_RTL};
}

} // namespace

std::vector<Paragraph> paragraphs_of(std::string_view text) {
    std::vector<std::u32string> parts(1);
    for (const char32_t character : characters_of(text)) {
        if (character == U'\n' || character == U'\u2028' || character == U'\u2029')
            parts.emplace_back();
        else if (character > UCHAR_MAX_VALUE || U_IS_SURROGATE(character))
            parts.back() += U'\uFFFD';
        else if (character != U'\r')
            parts.back() += u_charType(static_cast<UChar32>(character)) == U_CONTROL_CHAR ? U' ' : character;
    }
    while (parts.size() > 1 && parts.back().empty())
        parts.pop_back();
    std::vector<Paragraph> paragraphs(parts.size());
    std::ranges::transform(parts, paragraphs.begin(), analysed);
    return paragraphs;
}

} // namespace roadloom
