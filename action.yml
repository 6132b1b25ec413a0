name: chainlint
description: Find broken &&-chains and other ways in which a shell test passes without testing
branding:
  icon: link
  color: green

inputs:
  paths:
    description: Files, directories or globs; quote one that holds a space. By default, the "files" of .chainlint.json.
    default: ''
  options:
    description: More options, such as --enable pipe,subst.
    default: ''
  since:
    description: With auto, report what the pull request or push brought; with none, everything; else what is new since this revision.
    default: auto
  working-directory:
    description: Where to run, from the workspace.
    default: .
  token:
    description: For fetching the revision to compare with.
    default: ${{ github.token }}

runs:
  using: composite
  steps:
    - name: Build chainlint
      id: build
      shell: bash
      run: |
        home=$(mktemp -d "$RUNNER_TEMP/chainlint.XXXXXX")
        echo "home=$home" >>"$GITHUB_OUTPUT"
        cd "$GITHUB_ACTION_PATH"
        cp -R bin scripts src ./*.json "$home"
        cd "$home"
        npm ci --include=dev --ignore-scripts --no-audit --no-fund
        node scripts/build.mjs

    - name: Find the revision to compare with
      id: base
      if: inputs.since != 'none'
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        STORE: ${{ steps.build.outputs.home }}/history.git
        SINCE: ${{ inputs.since }}
        TOKEN: ${{ inputs.token }}
        PULL_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
        QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
        BEFORE: ${{ github.event.before }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: |
        # What the checkout lacks goes to a store of our own, so that the checkout stays as it is.
        git init --quiet --bare "$STORE"
        fetch () {
          GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="http.$GITHUB_SERVER_URL/.extraheader" \
          GIT_CONFIG_VALUE_0="Authorization: basic $(printf 'x-access-token:%s' "$TOKEN" | base64 | tr -d '\n')" \
          git --git-dir="$STORE" fetch --quiet --no-tags "$1" -- "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" "${@:2}"
        }
        commit () {
          git rev-parse --quiet --verify --end-of-options "$1^{commit}" ||
          { fetch --depth=1 "${1#origin/}" && git --git-dir="$STORE" rev-parse 'FETCH_HEAD^{commit}'; }
        }
        fork_point () {
          fetch --update-shallow "$1:refs/base" "$head:refs/head" &&
          { git --git-dir="$STORE" merge-base refs/base refs/head || true; }
        }
        head=$(git rev-parse HEAD)
        # A shallow clone hides the parents from every other command.
        read -r first second <<<"$(git cat-file commit HEAD | sed -n '1,/^$/s/^parent //p' | xargs)"

        base=
        if test "${SINCE:-auto}" != auto; then
          base=$(commit "$SINCE")
        elif test "$head" = "$PULL_HEAD"; then
          base=$(fork_point "$PULL_BASE")
        elif test -n "$PULL_HEAD" && test "$second" = "$PULL_HEAD"; then
          # The event's own base may be older than what GitHub merged into.
          base=$(commit "$first")
        elif test -n "$QUEUE_BASE"; then
          base=$(commit "$QUEUE_BASE")
        elif test "$GITHUB_EVENT_NAME" = push; then
          # A new branch has only zeros before it, and a forced push may have dropped the commit.
          if test -n "${BEFORE//0/}"; then base=$(commit "$BEFORE") || base=; fi
          if test -z "$base" && test "$GITHUB_REF" != "refs/heads/$DEFAULT_BRANCH"; then
            base=$(fork_point "refs/heads/$DEFAULT_BRANCH")
          fi
        fi
        test -n "$base" || echo 'There is nothing to compare with, so every finding is reported.'
        echo "commit=$base" >>"$GITHUB_OUTPUT"

    - name: Run chainlint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        CHAINLINT_HOME: ${{ steps.build.outputs.home }}
        BASE: ${{ steps.base.outputs.commit }}
        OPTIONS: ${{ inputs.options }}
        PATHS: ${{ inputs.paths }}
      run: |
        arguments=(--format github --color always)
        if test -n "$BASE"; then
          arguments+=(--since "$BASE")
          export GIT_ALTERNATE_OBJECT_DIRECTORIES="$CHAINLINT_HOME/history.git/objects"
        fi
        # xargs splits words and honours quotes, but expands and runs nothing.
        words=$(printf '%s\n' "$OPTIONS" -- "$PATHS" | xargs printf '%s\n')
        while IFS= read -r word; do arguments+=("$word"); done <<<"$words"
        node "$CHAINLINT_HOME/bin/chainlint.js" "${arguments[@]}"
