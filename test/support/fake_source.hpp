#pragma once

#include <atomic>
#include <dotenv/source.hpp>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>

namespace dotenv::test {

/// A source whose values and version a test sets, from any thread.
class FakeSource final : public Source {
 public:
  using Values = tl::expected<std::vector<SourceValue>, Error>;

  std::string Name() const override { return name; }
  Values Read() const override {
    ++reads;
    Values values = Locked([this] { return values_; });
    if (in_read) in_read();
    return values;
  }
  std::string Version() const override {
    ++polls;
    if (in_version) in_version();
    return Locked([this] { return version_; });
  }

  void Give(Values values, std::string version) {
    const std::lock_guard lock(mutex_);
    values_ = std::move(values);
    version_ = std::move(version);
  }
  void Set(std::vector<SourceValue> values, std::string version) {
    Give(Values(std::move(values)), std::move(version));
  }

  std::string name = "fake";
  std::function<void()> in_read;
  std::function<void()> in_version;
  mutable std::atomic<int> reads = 0;
  mutable std::atomic<int> polls = 0;

 private:
  template <typename Get>
  auto Locked(Get get) const -> decltype(get()) {
    const std::lock_guard lock(mutex_);
    return get();
  }

  mutable std::mutex mutex_;
  Values values_;
  std::string version_;
};

inline std::shared_ptr<FakeSource> SourceOf(std::vector<SourceValue> values,
                                            std::string name = "fake") {
  auto source = std::make_shared<FakeSource>();
  source->name = std::move(name);
  source->Set(std::move(values), "1");
  return source;
}

}  // namespace dotenv::test
