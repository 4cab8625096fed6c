#include "ui/import/remembered_import.h"

#include "core/io/historian/tag_map_file.h"
#include "ui/common/qt_text.h"

#include <QCryptographicHash>
#include <QSettings>

namespace shadowpair {
namespace {

QString importKey(const Controller& controller) {
    return "imports/" + QCryptographicHash::hash(QByteArray::fromStdString(joined(controller.names(), "\n")),
                                                 QCryptographicHash::Sha1)
                            .toHex();
}

} // namespace

std::optional<Import> rememberedImport(const Controller& controller) {
    const std::string text = QSettings().value(importKey(controller)).toString().toStdString();
    Warnings ignored;
    try {
        return text.empty() ? std::nullopt : std::optional(parseTagMapJson(text, {}, ignored));
    } catch (const InputError&) {
        return {}; // from a later release: the dialog will ask again
    }
}

void rememberImport(const Controller& controller, const Import& import) {
    QSettings().setValue(importKey(controller), qt(tagMapJson(import)));
}

} // namespace shadowpair
