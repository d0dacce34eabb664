// The operating system's part, on Windows.
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <new>
#include <utility>

#include "system.hpp"

namespace modlift::cli::os {
namespace {

std::atomic<Handler> interrupt_handler = nullptr;
std::atomic<Handler> alarm_handler = nullptr;
HANDLE alarm_timer = nullptr;

constexpr std::size_t longest_transfer = 1U << 30;

std::string to_utf8(std::wstring_view text) {
  std::string bytes(3 * text.size(), '\0');
  const int count = WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), bytes.data(),
                                        static_cast<int>(bytes.size()), nullptr, nullptr);
  bytes.resize(static_cast<std::size_t>(count));
  return bytes;
}

std::wstring to_utf16(std::string_view text) {
  std::wstring units(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  units.resize(
      static_cast<std::size_t>(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, units.data(), size)));
  return units;
}

/// Null unless `stream` is a console, whose `mode` is then set.
HANDLE console_of(Stream stream, DWORD& mode) noexcept {
  HANDLE handle = GetStdHandle(stream == Stream::output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
  return GetConsoleMode(handle, &mode) != 0 ? handle : nullptr;
}

/// A console would read bytes in its own code page.
bool write_console(HANDLE console, std::string_view text) noexcept {
  constexpr std::size_t piece = 4096;
  std::array<wchar_t, piece> units;
  while (!text.empty()) {
    std::size_t size = std::min(text.size(), piece);
    while (size < text.size() && size > piece - 3 && (text[size] & 0xc0) == 0x80) --size;
    const int count =
        MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(size), units.data(), piece);
    if (DWORD written = 0;
        WriteConsoleW(console, units.data(), static_cast<DWORD>(count), &written, nullptr) == 0) {
      errno = EIO;
      return false;
    }
    text.remove_prefix(size);
  }
  return true;
}

BOOL WINAPI handle_interrupt(DWORD /*event*/) {
  interrupt_handler.load()();
  return FALSE;
}

void CALLBACK handle_alarm(void* /*argument*/, BOOLEAN /*fired*/) { alarm_handler.load()(); }

}  // namespace

// `argv` is in the system's code page, which lacks most characters.
std::vector<std::string> arguments(int /*argc*/, char** /*argv*/) {
  int count = 0;
  const auto release = [](wchar_t** block) { LocalFree(static_cast<void*>(block)); };
  const std::unique_ptr<wchar_t*, decltype(release)> wide{CommandLineToArgvW(GetCommandLineW(), &count)};
  if (!wide) throw std::bad_alloc{};
  std::vector<std::string> all;
  for (int i = 1; i < count; ++i) all.push_back(to_utf8(wide.get()[i]));
  return all;
}

std::size_t physical_memory() noexcept {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  if (GlobalMemoryStatusEx(&status) == 0) return SIZE_MAX;
  return static_cast<std::size_t>(std::min<std::uint64_t>(status.ullTotalPhys, SIZE_MAX));
}

void prepare_streams() noexcept {
  for (std::FILE* const file : {stdin, stdout, stderr}) _setmode(_fileno(file), _O_BINARY);
}

bool write_all(Stream stream, std::string_view text) noexcept {
  DWORD mode = 0;
  if (HANDLE console = console_of(stream, mode)) return write_console(console, text);
  while (!text.empty()) {
    const auto size = static_cast<unsigned>(std::min(text.size(), longest_transfer));
    const int count = _write(static_cast<int>(stream), text.data(), size);
    if (count < 0) return false;
    text.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

bool close_output() noexcept { return _close(static_cast<int>(Stream::output)) == 0 || errno == EBADF; }

bool has_terminal() noexcept {
  DWORD mode = 0;
  HANDLE console = console_of(Stream::error, mode);
  return console != nullptr && SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

bool is_in_background() noexcept { return false; }

void on_interrupt(Handler handler) noexcept {
  interrupt_handler = handler;
  SetConsoleCtrlHandler(handle_interrupt, TRUE);
}

void set_alarm(double seconds, Handler handler) noexcept {
  constexpr double longest = 4e6;  // 46 days, which is about all that the timer holds.
  if (seconds > longest) return;
  alarm_handler = handler;
  const auto milliseconds = static_cast<DWORD>(1e3 * seconds);
  if (CreateTimerQueueTimer(&alarm_timer, nullptr, handle_alarm, nullptr, milliseconds, 0, 0) == 0)
    alarm_timer = nullptr;
}

void cancel_alarm() noexcept {
  if (HANDLE timer = std::exchange(alarm_timer, nullptr)) DeleteTimerQueueTimer(nullptr, timer, nullptr);
}

bool exists(const std::string& path) { return _waccess(to_utf16(path).c_str(), 0) == 0; }

std::FILE* open_to_read(const std::string& path) { return _wfopen(to_utf16(path).c_str(), L"rb"); }

bool is_ready(std::FILE* file) noexcept {
  auto* const handle = std::bit_cast<HANDLE>(_get_osfhandle(_fileno(file)));
  if (GetFileType(handle) == FILE_TYPE_DISK) return true;
  DWORD waiting = 0;
  return PeekNamedPipe(handle, nullptr, 0, nullptr, &waiting, nullptr) != 0 && waiting > 0;
}

std::ptrdiff_t read_some(std::FILE* file, std::span<char> block) noexcept {
  return _read(_fileno(file), block.data(), static_cast<unsigned>(std::min(block.size(), longest_transfer)));
}

}  // namespace modlift::cli::os
