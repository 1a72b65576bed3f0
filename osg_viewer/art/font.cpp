#include "osg_viewer/art/font.hpp"

#include "osg_viewer/art/display_error.hpp"

#include <fontconfig/fontconfig.h>
#include <raqm.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <tuple>

namespace roadloom {
namespace {

constexpr int shaping_size = 1024;             // pixels; a line is shaped once, and scaled to any size
constexpr std::size_t most_kept_lines = 1024;  // then they are shaped anew
constexpr std::size_t most_kept_glyphs = 8192; // likewise

FcFontSet* fonts_by_likeness(FontWeight weight) {
    const char* name = weight == FontWeight::bold ? "sans-serif:bold" : "sans-serif:regular";
    const std::unique_ptr<FcPattern, void (*)(FcPattern*)> wanted(FcNameParse(reinterpret_cast<const FcChar8*>(name)),
                                                                  FcPatternDestroy);
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result{};
    return FcFontSort(nullptr, wanted.get(), FcFalse, nullptr, &result);
}

FT_Library start_freetype() {
    FT_Library library = nullptr;
    return FT_Init_FreeType(&library) == 0 ? library : nullptr;
}

bool is_invisible(char32_t character) {
    return u_hasBinaryProperty(static_cast<UChar32>(character), UCHAR_DEFAULT_IGNORABLE_CODE_POINT) != 0;
}

bool is_combining(char32_t character) {
    return (U_GET_GC_MASK(static_cast<UChar32>(character)) & U_GC_M_MASK) != 0;
}

struct InstalledFace {
    const char* file = nullptr;
    int index = 0;
    const FcCharSet* characters = nullptr;
    std::optional<FT_Face> opened; ///< owned by the library; null where the file is unreadable

    bool has(char32_t character) const { return FcCharSetHasChar(characters, character) == FcTrue; }
};

/// Those with outlines. The others, such as coloured emoji, come in fixed sizes.
std::vector<InstalledFace> scalable_faces(const FcFontSet* fonts) {
    std::vector<InstalledFace> faces;
    for (int number = 0; fonts != nullptr && number < fonts->nfont; ++number) {
        const FcPattern* font = fonts->fonts[number];
        FcChar8* file = nullptr;
        FcCharSet* characters = nullptr;
        FcBool has_outlines = FcFalse;
        int index = 0;
        FcPatternGetBool(font, FC_OUTLINE, 0, &has_outlines);
        FcPatternGetInteger(font, FC_INDEX, 0, &index);
        if (has_outlines == FcTrue && FcPatternGetString(font, FC_FILE, 0, &file) == FcResultMatch &&
            FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch)
            faces.push_back({reinterpret_cast<const char*>(file), index, characters, {}});
    }
    return faces;
}

Glyph rendered_glyph(FT_Face face, unsigned index, int size) {
    if (FT_Set_Pixel_Sizes(face, 0, static_cast<FT_UInt>(size)) != 0 ||
        FT_Load_Glyph(face, index, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP | FT_LOAD_NO_HINTING) != 0)
        return {};
    const FT_Bitmap& bitmap = face->glyph->bitmap;
    Glyph glyph{.left = face->glyph->bitmap_left,
                .top = face->glyph->bitmap_top,
                .width = static_cast<int>(bitmap.width),
                .height = static_cast<int>(bitmap.rows)};
    for (std::ptrdiff_t y = 0; y < glyph.height; ++y) {
        const std::uint8_t* row = bitmap.buffer + y * bitmap.pitch;
        glyph.coverage.insert(glyph.coverage.end(), row, row + glyph.width);
    }
    return glyph;
}

} // namespace

struct Font::State {
    std::unique_ptr<FcFontSet, void (*)(FcFontSet*)> fonts;
    std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> library{start_freetype(), FT_Done_FreeType};
    std::vector<InstalledFace> faces = scalable_faces(fonts.get());
    std::map<std::pair<std::u32string, bool>, std::vector<SetGlyph>> lines;
    std::map<std::tuple<std::size_t, unsigned, int>, Glyph> glyphs;

    explicit State(FontWeight weight) : fonts(fonts_by_likeness(weight), FcFontSetDestroy) {}

    FT_Face open(std::size_t number) {
        InstalledFace& face = faces[number];
        if (!face.opened)
            FT_New_Face(library.get(), face.file, face.index, &face.opened.emplace(nullptr));
        return *face.opened;
    }

    std::optional<std::size_t> first_with(char32_t character) {
        for (std::size_t number = 0; number < faces.size(); ++number)
            if (faces[number].has(character) && open(number) != nullptr)
                return number;
        return std::nullopt;
    }

    /// Only within one face can a mark sit on its letter, or a joiner join.
    std::vector<std::size_t> faces_for(const std::u32string& line) {
        const std::size_t usual = *first_with(U'0');
        std::vector<std::size_t> chosen;
        for (const char32_t character : line) {
            const std::size_t before = chosen.empty() ? usual : chosen.back();
            const bool stays = is_invisible(character) || (is_combining(character) && faces[before].has(character));
            chosen.push_back(stays ? before : first_with(character).value_or(usual));
        }
        return chosen;
    }

    std::vector<SetGlyph> shaped(const std::u32string& line, bool is_right_to_left) {
        const std::unique_ptr<raqm_t, void (*)(raqm_t*)> layout(raqm_create(), raqm_destroy);
        const std::vector<std::uint32_t> text(line.begin(), line.end());
        if (text.empty() || !raqm_set_text(layout.get(), text.data(), text.size()))
            return {};
        raqm_set_par_direction(layout.get(), is_right_to_left ? RAQM_DIRECTION_RTL : RAQM_DIRECTION_LTR);
        const std::vector<std::size_t> chosen = faces_for(line);
        for (std::size_t at = 0; at < chosen.size(); ++at) {
            if (at == 0 || chosen[at] != chosen[at - 1])
                FT_Set_Pixel_Sizes(open(chosen[at]), 0, shaping_size);
            raqm_set_freetype_face_range(layout.get(), open(chosen[at]), at, 1);
        }
        raqm_set_freetype_load_flags(layout.get(), FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP);
        std::size_t count = 0;
        const raqm_glyph_t* first = raqm_layout(layout.get()) ? raqm_get_glyphs(layout.get(), &count) : nullptr;
        constexpr double whole = 64.0 * shaping_size; // FreeType counts 64ths of a pixel
        std::vector<SetGlyph> found;
        found.reserve(count);
        for (const raqm_glyph_t& glyph : std::span(first, count))
            found.push_back({chosen.at(glyph.cluster), glyph.index, glyph.cluster, glyph.x_advance / whole,
                             glyph.x_offset / whole, glyph.y_offset / whole});
        return found;
    }
};

Font::Font(FontWeight weight) : state_(std::make_unique<State>(weight)) {
    if (!state_->library || !state_->first_with(U'0'))
        throw DisplayError("no font was found for messages and signs; install fonts-dejavu-core");
}

Font::~Font() = default;

bool Font::can_show(char32_t character) const {
    return is_invisible(character) || state_->first_with(character);
}

std::vector<SetGlyph> Font::set(const std::u32string& line, bool is_right_to_left) {
    if (state_->lines.size() >= most_kept_lines)
        state_->lines.clear();
    const auto [kept, is_new] = state_->lines.try_emplace({line, is_right_to_left});
    if (is_new)
        kept->second = state_->shaped(line, is_right_to_left);
    return kept->second;
}

const Glyph& Font::glyph(const SetGlyph& which, int size) {
    if (state_->glyphs.size() >= most_kept_glyphs)
        state_->glyphs.clear();
    const auto [kept, is_new] = state_->glyphs.try_emplace({which.face, which.index, size});
    if (is_new)
        kept->second = rendered_glyph(state_->open(which.face), which.index, size);
    return kept->second;
}

} // namespace roadloom
