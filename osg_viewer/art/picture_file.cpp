#include "osg_viewer/art/picture_file.hpp"

#include "base/diagnostic.hpp"

#include <fmt/format.h>
#include <png.h>

#include <array>
#include <csetjmp>
#include <cstdio>

// It needs <cstdio> before it.
#include <jpeglib.h>
// And this needs the one above.
#include <jerror.h>

namespace roadloom {
namespace {

constexpr std::uint64_t most_file_pixels = 64'000'000; // at four bytes each

Picture blank_for_file(std::uint32_t width, std::uint32_t height) {
    if (std::uint64_t{width} * height > most_file_pixels)
        throw InputError(fmt::format("it has {}x{} pixels, and more than {} million are too many", width, height,
                                     most_file_pixels / 1'000'000));
    return {static_cast<int>(width), static_cast<int>(height)};
}

Picture decoded_png(const std::string& bytes) {
    png_image image{.version = PNG_IMAGE_VERSION};
    const std::unique_ptr<png_image, void (*)(png_image*)> reading(&image, png_image_free);
    const auto require = [&](int result) {
        if (result == 0)
            throw InputError(fmt::format("the PNG file is damaged ({})", +image.message));
    };
    require(png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()));
    image.format = PNG_FORMAT_RGBA;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    Picture picture = blank_for_file(image.width, image.height);
    require(png_image_finish_read(&image, nullptr, &picture.at(0, 0), 0, nullptr));
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            if (const Pixel given = picture.at(x, y); given.opacity < 255) {
                picture.at(x, y) = {{}, 0};
                picture.paint(x, y, given.colour, given.opacity);
            }
    return picture;
}

/// From 1 to 8, as Exif numbers the ways in which a camera may be held.
unsigned orientation_in(std::string_view segment) {
    constexpr std::string_view heading("Exif\0\0", 6);
    constexpr unsigned orientation_tag = 0x112;
    constexpr std::size_t entry_size = 12;
    const std::string_view tiff = segment.starts_with(heading) ? segment.substr(heading.size()) : "";
    const auto number = [&](std::size_t at, std::size_t size) {
        unsigned value = 0;
        for (std::size_t index = 0; index < size && at + size <= tiff.size(); ++index)
            value = value << 8U | static_cast<unsigned char>(tiff[at + (tiff[0] == 'I' ? size - 1 - index : index)]);
        return value;
    };
    const std::size_t list = number(4, 4);
    for (std::size_t entry = 0; entry < number(list, 2); ++entry)
        if (const std::size_t at = list + 2 + entry_size * entry; number(at, 2) == orientation_tag)
            return number(at + 8, 2);
    return 1;
}

Picture turned_upright(Picture stored, unsigned orientation) {
    if (orientation < 2 || orientation > 8)
        return stored;
    const bool swaps = orientation >= 5;
    const bool flips_x = orientation == 2 || orientation == 3 || orientation >= 7;
    const bool flips_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Picture picture(swaps ? stored.height() : stored.width(), swaps ? stored.width() : stored.height());
    for (int y = 0; y < stored.height(); ++y)
        for (int x = 0; x < stored.width(); ++x)
            (swaps ? picture.at(y, x) : picture.at(x, y)) =
                stored.at(flips_x ? stored.width() - 1 - x : x, flips_y ? stored.height() - 1 - y : y);
    return picture;
}

/// libjpeg leaves by a long jump where it fails, so all that needs destroying is held here.
class JpegReader {
public:
    JpegReader() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = give_up;
        errors_.emit_message = [](j_common_ptr jpeg, int /*level*/) {
            if (jpeg->err->msg_code == JWRN_JPEG_EOF) // else the missing part would be grey
                give_up(jpeg);
        };
    }
    JpegReader(const JpegReader&) = delete;
    JpegReader& operator=(const JpegReader&) = delete;
    ~JpegReader() { jpeg_destroy_decompress(&jpeg_); }

    Picture read(const std::string& bytes) {
        if (setjmp(way_out_) != 0)
            throw InputError(fmt::format("the JPEG file is damaged ({})", cause_.data()));
        read_head(bytes);
        read_rows();
        return turned_upright(std::move(picture_), orientation_);
    }

private:
    [[noreturn]] static void give_up(j_common_ptr jpeg) {
        auto& reader = *static_cast<JpegReader*>(jpeg->client_data);
        jpeg->err->format_message(jpeg, reader.cause_.data());
        std::longjmp(reader.way_out_, 1);
    }

    void read_head(const std::string& bytes) {
        jpeg_create_decompress(&jpeg_);
        jpeg_mem_src(&jpeg_, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
        jpeg_save_markers(&jpeg_, JPEG_APP0 + 1, UINT16_MAX);
        jpeg_read_header(&jpeg_, TRUE);
        if (jpeg_.jpeg_color_space == JCS_CMYK || jpeg_.jpeg_color_space == JCS_YCCK)
            throw InputError("its colours are CMYK, for print; save it in RGB");
        for (const jpeg_marker_struct* marker = jpeg_.marker_list; marker != nullptr; marker = marker->next)
            orientation_ = std::max(orientation_,
                                    orientation_in({reinterpret_cast<const char*>(marker->data), marker->data_length}));
    }

    void read_rows() {
        picture_ = blank_for_file(jpeg_.image_width, jpeg_.image_height);
        jpeg_.out_color_space = JCS_EXT_RGBA;
        jpeg_start_decompress(&jpeg_);
        while (jpeg_.output_scanline < jpeg_.output_height) {
            auto* row = reinterpret_cast<JSAMPROW>(&picture_.at(0, static_cast<int>(jpeg_.output_scanline)));
            jpeg_read_scanlines(&jpeg_, &row, 1);
        }
    }

    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    std::jmp_buf way_out_{};
    std::array<char, JMSG_LENGTH_MAX> cause_{};
    Picture picture_{0, 0};
    unsigned orientation_ = 1;
};

} // namespace

Picture decoded_picture(const std::string& bytes) {
    if (bytes.starts_with("\x89PNG"))
        return decoded_png(bytes);
    if (bytes.starts_with("\xFF\xD8\xFF"))
        return JpegReader().read(bytes);
    throw InputError("it is neither a PNG nor a JPEG file");
}

} // namespace roadloom
