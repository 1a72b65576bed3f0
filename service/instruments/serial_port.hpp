#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <vector>

namespace roadloom {

struct SerialAddress {
    std::filesystem::path device;
    int baud = 0;
};

/// The rates that a port can be set to.
std::vector<int> baud_rates();

/// Raw bytes of 8 bits, without parity or flow control. No call waits.
class SerialPort {
public:
    /// One device may be open once for each.
    enum class Use { reading, writing };

    /// Throws an InputError that says only why it cannot be opened.
    SerialPort(const SerialAddress& address, Use use);
    SerialPort(const SerialPort&) = delete;
    SerialPort& operator=(const SerialPort&) = delete;
    ~SerialPort();

    /// To poll it.
    int descriptor() const { return descriptor_; }

    /// How many bytes have come. Nothing where the device is gone.
    std::optional<std::size_t> read(std::span<std::uint8_t> bytes) const;
    /// Whether the device has taken it. If not, what it has not yet sent is dropped too.
    bool write(std::uint8_t byte) const;

private:
    int descriptor_;
};

} // namespace roadloom
