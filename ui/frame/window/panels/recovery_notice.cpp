#include "ui/frame/window/panels.h"

#include "ui/common/notice.h"
#include "ui/frame/opener.h"
#include "ui/frame/window/study_keeper.h"

#include <QDateTime>
#include <QFileInfo>

namespace shadowpair::frame {
namespace {

/// Offers the unsaved work of a window that crashed.
class RecoveryNotice : public Notice {
public:
    explicit RecoveryNotice(Opener& opener) : Notice("recovery", Tone::Caution) {
        addControl(button("recover", "Recover it", [this, &opener] { opener.open({m_copy}); }));
        addControl(button("discardRecovery", "Discard it", [this] {
            QFile::remove(m_copy);
            offerNewest();
        }));
        connect(&opener, &Opener::opened, this, &RecoveryNotice::offerNewest, Qt::QueuedConnection);
        offerNewest();
    }

private:
    void offerNewest() {
        m_copy = StudyKeeper::abandonedCopies().value(0);
        say(m_copy.isEmpty()
                ? QString()
                : "ShadowPair ended with unsaved work, last kept on " +
                      QLocale::c().toString(QFileInfo(m_copy).lastModified(), "d MMM yyyy 'at' HH:mm") + ".");
    }

    QString m_copy;
};

} // namespace

QWidget* makeRecoveryNotice(Opener& opener) {
    return new RecoveryNotice(opener);
}

} // namespace shadowpair::frame
