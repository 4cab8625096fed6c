#include "tests/fuzz/harnesses/harnesses.h"

#include <cstddef>
#include <cstdint>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    shadowpair::fuzz::SHADOWPAIR_HARNESS({reinterpret_cast<const char*>(bytes), size});
    return 0;
}
