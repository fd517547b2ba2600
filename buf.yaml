# .ci/lint-protos stages Google's common protos beside these before it runs buf.
version: v2
modules:
  - path: protos
lint:
  use:
    - STANDARD
    - COMMENT_RPC
    - COMMENT_SERVICE
  # Google's API guidelines have the standard methods return the resource itself, or Empty.
  except:
    - RPC_REQUEST_RESPONSE_UNIQUE
    - RPC_RESPONSE_STANDARD_NAME
breaking:
  use:
    - FILE
