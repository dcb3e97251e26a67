#pragma once

#include <httplib.h>

#include <boost/beast/core/detail/base64.hpp>
#include <chrono>
#include <dotenv/source.hpp>
#include <future>
#include <nlohmann/json.hpp>

/// The keys under a prefix in etcd, through its JSON gateway: with the prefix `/shop/`, the key
/// `/shop/DB_HOST` is `DB_HOST`. The prefix must end with `/`. The program must ignore SIGPIPE.
class EtcdSource final : public dotenv::Source {
 public:
  EtcdSource(std::string url, std::string prefix)
      : url_(std::move(url)), prefix_(std::move(prefix)) {}

  std::string Name() const override { return "etcd:" + prefix_; }

  tl::expected<std::vector<dotenv::SourceValue>, dotenv::Error> Read() const override {
    if (!prefix_.ends_with('/')) return Failure("its prefix does not end with /");
    std::vector<dotenv::SourceValue> values;
    Json request{{"key", Encode(prefix_)}, {"limit", kPageSize}};
    for (int page = 0; page < kMostPages; ++page) {
      const auto response = Range(request);
      if (!response) return tl::make_unexpected(response.error());
      // The gateway leaves out each field that is empty, zero or false.
      std::string key;
      for (const Json& pair : response->value("kvs", Json::array())) {
        key = Decode(pair.at("key"));
        values.push_back({.key = key.substr(prefix_.size()),
                          .value = Decode(pair.value("value", "")),
                          .origin = "etcd:" + key});
      }
      if (!response->value("more", false)) return values;
      // All pages are of the first one's revision, so no transaction is seen in part. If that has
      // been compacted by now, the load fails and a watcher tries again.
      if (page == 0) request["revision"] = response->at("header").at("revision");
      request["key"] = Encode(key + '\0');
    }
    return Failure("it has more than " + std::to_string(kPageSize * kMostPages) + " keys");
  }

  // The store's own revision also moves for other programs' keys. Under the prefix, a write raises
  // the newest revision, and a deletion lowers the count.
  std::string Version() const override {
    const auto response = Range({{"key", Encode(prefix_)},
                                 {"limit", 1},
                                 {"sort_target", "MOD"},
                                 {"sort_order", "DESCEND"},
                                 {"keys_only", true},
                                 {"serializable", true}});
    if (!response) return "unreachable";
    return response->value("count", "0") + " keys at " +
           response->value(Json::json_pointer("/kvs/0/mod_revision"), "0");
  }

 private:
  using Json = nlohmann::json;

  static constexpr int kPageSize = 500;
  static constexpr int kMostPages = 20;
  static constexpr std::chrono::seconds kConnectTimeout{1};
  static constexpr std::chrono::seconds kRequestTimeout{5};

  static tl::unexpected<dotenv::Error> Failure(std::string message) {
    return tl::make_unexpected(
        dotenv::Error{.kind = dotenv::ErrorKind::kIo, .message = std::move(message)});
  }

  // One request for the keys from `request["key"]` to the end of the prefix.
  tl::expected<Json, dotenv::Error> Range(Json request) const {
    // The character after `/` is `0`.
    request["range_end"] = Encode(prefix_.substr(0, prefix_.size() - 1) + '0');
    httplib::Client client(url_);
    client.set_connection_timeout(kConnectTimeout);
    client.set_read_timeout(2 * kRequestTimeout);
    // The request has a thread of its own, so that this one can cut it short.
    auto pending = std::async(std::launch::async, [&] {
      return client.Post("/v3/kv/range", request.dump(), "application/json");
    });
    const auto deadline = std::chrono::steady_clock::now() + kRequestTimeout;
    bool is_given_up = false;
    while (pending.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
      is_given_up = IsCancelled() || std::chrono::steady_clock::now() > deadline;
      if (is_given_up) client.stop();
    }
    const httplib::Result result = pending.get();
    if (!result) return Failure(is_given_up ? "it did not answer in time" : "it cannot be reached");
    Json body = Json::parse(result->body, nullptr, false);
    // An empty answer from something else, such as a proxy, must not pass for an empty store.
    if (result->status == 200 && body.contains("header")) return body;
    const std::string reason = body.is_object() ? body.value("message", "") : "";
    return Failure("it answered with HTTP status " + std::to_string(result->status) +
                   (reason.empty() ? ", but not as etcd does" : ", " + reason));
  }

  static std::string Encode(const std::string& bytes) {
    namespace base64 = boost::beast::detail::base64;
    std::string text(base64::encoded_size(bytes.size()), '\0');
    text.resize(base64::encode(text.data(), bytes.data(), bytes.size()));
    return text;
  }
  static std::string Decode(const std::string& text) {
    std::string bytes(text.size(), '\0');
    bytes.resize(
        boost::beast::detail::base64::decode(bytes.data(), text.data(), text.size()).first);
    return bytes;
  }

  std::string url_;
  std::string prefix_;
};
