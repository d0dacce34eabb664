// Messages between two ranks, and the fields that they hold.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <array>
#include <cstddef>
#include <cstring>
#include <modlift/mpi/team.hpp>
#include <span>
#include <string_view>

namespace modlift::detail {

/// Appends the bytes of a number.
template <class T>
Status put_number(Buffer<char>& bytes, T number) noexcept {
  return bytes.append({reinterpret_cast<const char*>(&number), sizeof number});
}

/// Removes the first number from `bytes`.
template <class T>
T take_number(std::span<const char>& bytes) noexcept {
  T number{};
  std::memcpy(&number, bytes.data(), sizeof number);
  bytes = bytes.subspan(sizeof number);
  return number;
}

/// Appends a field with its length before it, or else nothing.
inline Status put_field(Buffer<char>& bytes, std::span<const char> field) noexcept {
  const std::size_t before = bytes.size();
  Status status = put_number(bytes, field.size());
  if (status) status = bytes.append(field);
  if (!status) bytes.truncate(before);
  return status;
}

/// Removes the first field from `bytes`.
inline std::string_view take_field(std::span<const char>& bytes) noexcept {
  const auto length = take_number<std::size_t>(bytes);
  return {std::exchange(bytes, bytes.subspan(length)).data(), length};
}

/// Messages of any length, on a communicator of their own. They travel in pieces, so that a receiver that has
/// no memory left can still take them in.
class Post {
 public:
  struct Receipt {
    int source = 0;
    bool is_last = false;  ///< The source will send no more.
    Status stored;
  };

  Post() noexcept = default;
  Post(const Post&) = delete;
  Post& operator=(const Post&) = delete;
  ~Post() {
    if (communicator_ != MPI_COMM_NULL) MPI_Comm_free(&communicator_);
  }

  Status open(MPI_Comm among) noexcept { return mpi_status(MPI_Comm_dup(among, &communicator_)); }

  Status send(int rank, std::span<const char> bytes, bool is_last = false) noexcept {
    for (; bytes.size() > piece_bytes; bytes = bytes.subspan(piece_bytes))
      MODLIFT_TRY(send_piece(rank, bytes.first(piece_bytes), more_tag));
    return send_piece(rank, bytes, is_last ? last_tag : end_tag);
  }

  /// Whether a message from any rank has begun to arrive.
  Result<bool> has_message() noexcept {
    int found = 0;
    MODLIFT_TRY(
        mpi_status(MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, communicator_, &found, MPI_STATUS_IGNORE)));
    return found != 0;
  }

  Status await_message() noexcept {
    return mpi_status(MPI_Probe(MPI_ANY_SOURCE, MPI_ANY_TAG, communicator_, MPI_STATUS_IGNORE));
  }

  /// Replaces `bytes` by the next message from `source`, which may be MPI_ANY_SOURCE.
  Result<Receipt> receive(int source, Buffer<char>& bytes) noexcept {
    Receipt receipt{source, false, {}};
    bytes.clear();
    for (MPI_Status status{};;) {
      int length = 0;
      MODLIFT_TRY(mpi_status(MPI_Recv(piece_.data(), static_cast<int>(piece_bytes), MPI_BYTE, receipt.source,
                                      MPI_ANY_TAG, communicator_, &status)));
      MODLIFT_TRY(mpi_status(MPI_Get_count(&status, MPI_BYTE, &length)));
      if (receipt.stored) receipt.stored = bytes.append({piece_.data(), static_cast<std::size_t>(length)});
      receipt.source = status.MPI_SOURCE;
      receipt.is_last = status.MPI_TAG == last_tag;
      if (status.MPI_TAG != more_tag) return receipt;
    }
  }

 private:
  static constexpr std::size_t piece_bytes = 16384;
  static constexpr int more_tag = 0;
  static constexpr int end_tag = 1;
  static constexpr int last_tag = 2;

  Status send_piece(int rank, std::span<const char> bytes, int tag) noexcept {
    return mpi_status(
        MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, communicator_));
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  std::array<char, piece_bytes> piece_{};
};

}  // namespace modlift::detail

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
