#pragma once

// The 30 settings of a service, for the typed loads of DotEnv and of its peers.

#include <string>

namespace dotenv::bench {

/// `Password` is the type that a library has for one.
template <typename Password>
struct Service {
  std::string service_name, listen_host, public_url, log_level, log_format, region;
  std::string database_host, database_name, database_user, cache_url, queue_name, mail_sender;
  Password database_password, mail_password, api_token;
  int listen_port = 0, worker_count = 0, database_port = 0, database_pool = 0, cache_seconds = 0;
  int queue_prefetch = 0, timeout_ms = 0, retry_limit = 0;
  bool tls_enabled = false, metrics_enabled = false, tracing_enabled = false, debug = false;
  double sample_rate = 0, retry_backoff = 0, load_threshold = 0;

  /// Whether the first and the last of each type have the values of service.env.
  bool IsLoaded() const {
    return service_name == "checkout" && mail_sender == "shop@example.com" && listen_port == 8080 &&
           retry_limit == 3 && tls_enabled && debug && sample_rate == 0.25 &&
           load_threshold == 0.75;
  }

  /// Calls `declare` with each setting's key and field.
  template <typename Declare>
  void ForEachSetting(Declare declare) {
    declare("SERVICE_NAME", service_name);
    declare("LISTEN_HOST", listen_host);
    declare("LISTEN_PORT", listen_port);
    declare("PUBLIC_URL", public_url);
    declare("WORKER_COUNT", worker_count);
    declare("LOG_LEVEL", log_level);
    declare("LOG_FORMAT", log_format);
    declare("REGION", region);
    declare("TLS_ENABLED", tls_enabled);
    declare("METRICS_ENABLED", metrics_enabled);
    declare("DATABASE_HOST", database_host);
    declare("DATABASE_PORT", database_port);
    declare("DATABASE_NAME", database_name);
    declare("DATABASE_USER", database_user);
    declare("DATABASE_PASSWORD", database_password);
    declare("DATABASE_POOL", database_pool);
    declare("CACHE_URL", cache_url);
    declare("CACHE_SECONDS", cache_seconds);
    declare("QUEUE_NAME", queue_name);
    declare("QUEUE_PREFETCH", queue_prefetch);
    declare("MAIL_SENDER", mail_sender);
    declare("MAIL_PASSWORD", mail_password);
    declare("API_TOKEN", api_token);
    declare("TIMEOUT_MS", timeout_ms);
    declare("RETRY_LIMIT", retry_limit);
    declare("RETRY_BACKOFF", retry_backoff);
    declare("TRACING_ENABLED", tracing_enabled);
    declare("SAMPLE_RATE", sample_rate);
    declare("LOAD_THRESHOLD", load_threshold);
    declare("DEBUG", debug);
  }
};

}  // namespace dotenv::bench
