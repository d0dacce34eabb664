#include "console.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <modlift/modarith/runtime/sharing.hpp>
#include <system_error>

#include "failure.hpp"
#include "system.hpp"

namespace modlift::cli {
namespace {

std::atomic<detail::SharedFlag> progress_is_shown = 0;  // Signal handlers read it.

void erase_progress() noexcept {
  if (progress_is_shown.exchange(0) != 0) os::write_all(os::Stream::error, "\r\x1b[K");
}

/// Other threads may be deep in a problem, so it does not wait for them. Safe in a signal handler.
[[noreturn]] void stop(std::string_view cause) noexcept {
  erase_progress();
  for (const std::string_view piece : {std::string_view{"modlift: "}, cause, std::string_view{"\n"}}) {
    os::write_all(os::Stream::error, piece);
  }
  std::_Exit(static_cast<int>(Exit::limit));
}

[[noreturn]] void stop_for_output() {
  const std::string cause = std::generic_category().message(errno);
  stop("cannot write to standard output: " + cause);
}

}  // namespace

Console::Console() : shows_progress_(os::has_terminal()) {
  os::prepare_streams();
  if (shows_progress_) os::on_interrupt(erase_progress);
}

Console::~Console() { erase_progress(); }

void Console::write(std::string_view output, std::string_view messages) {
  const std::lock_guard guard{mutex_};
  erase_progress();
  os::write_all(os::Stream::error, messages);
  if (!os::write_all(os::Stream::output, output)) stop_for_output();
}

void Console::close_output() {
  if (!os::close_output()) stop_for_output();
}

void Console::show_progress(const char* status) {
  constexpr double interval = 0.2;
  const std::unique_lock guard{mutex_, std::try_to_lock};
  const double elapsed = seconds(Clock::now() - start_);
  if (!guard || elapsed < next_progress_) return;
  next_progress_ = elapsed + interval;
  if (os::is_in_background()) return;
  std::array<char, 80> line{};
  std::snprintf(line.data(), line.size(), "\r\x1b[Kmodlift: %.0f s%s", elapsed, status);
  progress_is_shown = 1;
  os::write_all(os::Stream::error, line.data());
}

Alarm::Alarm(double seconds) {
  os::set_alarm(seconds, [] { stop(timed_out); });
}

Alarm::~Alarm() { os::cancel_alarm(); }

}  // namespace modlift::cli
