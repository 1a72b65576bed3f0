#include "osg_viewer/art/font.hpp"

#include "osg_viewer/art/display_error.hpp"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H

#include <map>
#include <span>

namespace roadloom {
namespace {

FcFontSet* fonts_by_likeness() {
    const std::unique_ptr<FcPattern, void (*)(FcPattern*)> wanted(
        FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif:bold")), FcPatternDestroy);
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result{};
    return FcFontSort(nullptr, wanted.get(), FcTrue, nullptr, &result);
}

FT_Library start_freetype() {
    FT_Library library = nullptr;
    return FT_Init_FreeType(&library) == 0 ? library : nullptr;
}

bool has(const FcPattern* font, char32_t character) {
    FcCharSet* characters = nullptr;
    return FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
           FcCharSetHasChar(characters, character) == FcTrue;
}

} // namespace

struct Font::State {
    std::unique_ptr<FcFontSet, void (*)(FcFontSet*)> fonts{fonts_by_likeness(), FcFontSetDestroy};
    std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> library{start_freetype(), FT_Done_FreeType};
    std::map<const FcPattern*, FT_Face> faces; ///< owned by the library; null where the file is unreadable

    FT_Face face_with(char32_t character) {
        const std::span all(fonts->fonts, static_cast<std::size_t>(fonts->nfont));
        const auto found = std::ranges::find_if(all, [&](const FcPattern* font) { return has(font, character); });
        const FcPattern* font = found != all.end() ? *found : all.front();
        const auto [entry, is_new] = faces.try_emplace(font);
        if (FcChar8* file = nullptr; is_new && FcPatternGetString(font, FC_FILE, 0, &file) == FcResultMatch) {
            int index = 0;
            FcPatternGetInteger(font, FC_INDEX, 0, &index);
            FT_New_Face(library.get(), reinterpret_cast<const char*>(file), index, &entry->second);
        }
        return entry->second;
    }
};

Font::Font() : state_(std::make_unique<State>()) {
    if (!state_->library || !state_->fonts || state_->fonts->nfont == 0)
        throw DisplayError("no font was found for messages and signs; install fonts-dejavu-core");
}

Font::~Font() = default;

Glyph Font::glyph(char32_t character, int size) {
    FT_Face face = state_->face_with(character);
    if (face == nullptr || FT_Set_Pixel_Sizes(face, 0, static_cast<FT_UInt>(size)) != 0 ||
        FT_Load_Char(face, character, FT_LOAD_RENDER | FT_LOAD_NO_BITMAP) != 0)
        return {.advance = size / 2};
    const FT_Bitmap& bitmap = face->glyph->bitmap;
    Glyph glyph{.left = face->glyph->bitmap_left,
                .top = face->glyph->bitmap_top,
                .width = static_cast<int>(bitmap.width),
                .height = static_cast<int>(bitmap.rows),
                .advance = static_cast<int>((face->glyph->advance.x + 32) / 64)};
    for (std::ptrdiff_t y = 0; y < glyph.height; ++y) {
        const std::uint8_t* row = bitmap.buffer + y * bitmap.pitch;
        glyph.coverage.insert(glyph.coverage.end(), row, row + glyph.width);
    }
    return glyph;
}

} // namespace roadloom
