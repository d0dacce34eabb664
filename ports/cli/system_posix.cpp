// The operating system's part, on Linux and its kin.
#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>

#include "system.hpp"

namespace modlift::cli::os {
namespace {

std::atomic<Handler> interrupt_handler = nullptr;
std::atomic<Handler> alarm_handler = nullptr;

bool await(int file, short event, int milliseconds) noexcept {
  pollfd wanted{file, event, 0};
  return poll(&wanted, 1, milliseconds) > 0;
}

void handle_and_die(int signal) {
  interrupt_handler.load()();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void set_timer(double seconds) noexcept {
  constexpr double longest = 1e8;  // Three years, which any system's timer holds.
  const auto microseconds = static_cast<std::int64_t>(1e6 * std::min(seconds, longest));
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(microseconds / 1'000'000);
  timer.it_value.tv_usec = static_cast<suseconds_t>(microseconds % 1'000'000);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

std::vector<std::string> arguments(int argc, char** argv) { return {argv + std::min(argc, 1), argv + argc}; }

std::size_t physical_memory() noexcept {
  const long pages = sysconf(_SC_PHYS_PAGES);
  const auto page_bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (pages <= 0 || static_cast<std::size_t>(pages) > SIZE_MAX / page_bytes) return SIZE_MAX;
  return static_cast<std::size_t>(pages) * page_bytes;
}

void prepare_streams() noexcept {
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

bool write_all(Stream stream, std::string_view text) noexcept {
  const int file = static_cast<int>(stream);
  while (!text.empty()) {
    const ssize_t count = write(file, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      await(file, POLLOUT, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool close_output() noexcept { return close(STDOUT_FILENO) == 0 || errno == EBADF; }

bool has_terminal() noexcept {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view{kind} != "dumb");
}

bool is_in_background() noexcept {
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

void on_interrupt(Handler handler) noexcept {
  interrupt_handler = handler;
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, handle_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void set_alarm(double seconds, Handler handler) noexcept {
  alarm_handler = handler;
  std::signal(SIGALRM, [](int) { alarm_handler.load()(); });
  set_timer(seconds);
}

void cancel_alarm() noexcept { set_timer(0); }

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

std::FILE* open_to_read(const std::string& path) { return std::fopen(path.c_str(), "rb"); }

bool is_ready(std::FILE* file) noexcept { return await(fileno(file), POLLIN, 0); }

std::ptrdiff_t read_some(std::FILE* file, std::span<char> block) noexcept {
  for (;;) {
    const ssize_t count = read(fileno(file), block.data(), block.size());
    if (count >= 0 || (errno != EINTR && errno != EAGAIN)) return count;
    await(fileno(file), POLLIN, -1);
  }
}

}  // namespace modlift::cli::os
