#pragma once

#include <cstddef>
#include <cstdint>

// libFuzzer's entry point; docs/development.md has the command. The input is a deck, followed by
// one override after each byte 0x01. Anything but a DeckError or a deck that survives being
// resolved and read again is a fault, and throws.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
