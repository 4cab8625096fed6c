#include "core/io/text/c_locale.h"

#include <QScopeGuard>

#include <clocale>

#ifdef Q_OS_DARWIN
#include <xlocale.h>
#endif

namespace shadowpair {

void inCLocale(const std::function<void()>& work) {
    // Elsewhere Qt leaves the C library's locale alone. setlocale would change it under the other threads' feet.
#ifdef Q_OS_UNIX
    static auto* const plain = [] {
        locale_t withUtf8 = newlocale(LC_ALL_MASK, "C.UTF-8", nullptr);
        return withUtf8 != nullptr ? withUtf8 : newlocale(LC_ALL_MASK, "C", nullptr);
    }();
    const auto restore = qScopeGuard([before = uselocale(plain)] { uselocale(before); });
#endif
    work();
}

} // namespace shadowpair
