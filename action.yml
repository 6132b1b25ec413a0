name: chainlint
description: Find broken &&-chains and other ways in which a shell test passes without testing
branding:
  icon: link
  color: green

inputs:
  paths:
    description: Files, directories or globs; quote one that holds a space. By default, the "files" of .chainlint.json, or else the working directory.
    default: ''
  options:
    description: More options, such as --enable pipe,subst.
    default: ''
  since:
    description: With auto, report what the pull request or push brought; with none, everything; else what is new since this revision, such as v1.0, HEAD~1 or main... for the merge base.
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
        # In a container job the workspace is another user's, and Git would refuse to look at it.
        printf '[include]\npath = %s\npath = %s\n[safe]\ndirectory = *\n' \
          "${XDG_CONFIG_HOME:-~/.config}/git/config" "${GIT_CONFIG_GLOBAL:-~/.gitconfig}" >"$home/gitconfig"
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
        GIT_CONFIG_GLOBAL: ${{ steps.build.outputs.home }}/gitconfig
        STORE: ${{ steps.build.outputs.home }}/history.git
        SINCE: ${{ inputs.since }}
        TOKEN: ${{ inputs.token }}
        PULL_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
        QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
        BEFORE: ${{ github.event.before }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: |
        # What the checkout lacks goes to stores of our own, so that the checkout stays as it is:
        # one for the files to compare with, and one for history, without any files.
        graph=$STORE/graph.git
        git init --quiet --bare "$STORE"
        git init --quiet --bare "$graph"
        fetch () {
          GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="http.$GITHUB_SERVER_URL/.extraheader" \
          GIT_CONFIG_VALUE_0="Authorization: basic $(printf 'x-access-token:%s' "$TOKEN" | base64 | tr -d '\n')" \
          git --git-dir="$1" fetch --quiet --no-tags "$2" --update-shallow -- "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" "$3"
        }
        checked_out () {
          git rev-parse --quiet --verify --end-of-options "$1^{commit}"
        }
        with_history () {
          local name
          name=$(checked_out "$1") || name=${1#origin/}
          fetch "$graph" --filter=tree:0 "+$name:refs/fetched/$name" &&
          git --git-dir="$graph" rev-parse 'FETCH_HEAD^{commit}'
        }
        commit () {
          checked_out "$1" ||
          { fetch "$STORE" --depth=1 "${1#origin/}" && git --git-dir="$STORE" rev-parse 'FETCH_HEAD^{commit}'; }
        }
        ancestor () {
          local name=${1%%[~^]*} tip
          checked_out "$1" ||
          { tip=$(with_history "$name") && git --git-dir="$graph" rev-parse --verify "$tip${1#"$name"}"; }
        }
        fork_point () {
          local one other
          one=$(with_history "$1") && other=$(with_history "$2") &&
          { git --git-dir="$graph" merge-base "$one" "$other" || true; }
        }
        pushed_onto () {
          local before= fork main=refs/heads/$DEFAULT_BRANCH
          # A new branch has only zeros before it, and a forced push may have dropped the commit.
          if test -n "${BEFORE//0/}"; then before=$(commit "$BEFORE") || before=; fi
          if test "$GITHUB_REF" = "$main"; then echo "$before"; return; fi
          fork=$(fork_point "$main" "$head") || { test -n "$before" && echo "$before"; return; }
          # After a rebase or a merge, the commit before lacks what the default branch has brought.
          if test -n "$before" && test "$(fork_point "$main" "$before")" = "$fork"; then
            echo "$before"
          else
            echo "$fork"
          fi
        }
        head=$(git rev-parse HEAD)
        # A shallow clone hides the parents from every other command.
        read -r first second <<<"$(git cat-file commit HEAD | sed -n '1,/^$/s/^parent //p' | xargs)"

        base=
        if [[ $SINCE = *... ]]; then
          base=$(fork_point "${SINCE%...}" "$head")
        elif [[ $SINCE = *[~^]* ]]; then
          base=$(ancestor "$SINCE")
        elif test "${SINCE:-auto}" != auto; then
          base=$(commit "$SINCE")
        elif test "$head" = "$PULL_HEAD"; then
          base=$(fork_point "$PULL_BASE" "$head")
        elif test -n "$PULL_HEAD" && test "$second" = "$PULL_HEAD"; then
          # The event's own base may be older than what GitHub merged into.
          base=$first
        elif test -n "$QUEUE_BASE"; then
          base=$QUEUE_BASE
        elif test "$GITHUB_EVENT_NAME" = push; then
          base=$(pushed_onto)
        fi
        test -z "$base" || base=$(commit "$base")
        test -n "$base" || echo 'There is nothing to compare with, so every finding is reported.'
        echo "commit=$base" >>"$GITHUB_OUTPUT"

    - name: Run chainlint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        CHAINLINT_HOME: ${{ steps.build.outputs.home }}
        GIT_CONFIG_GLOBAL: ${{ steps.build.outputs.home }}/gitconfig
        BASE: ${{ steps.base.outputs.commit }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
        OPTIONS: ${{ inputs.options }}
        PATHS: ${{ inputs.paths }}
      run: |
        if test "$GITHUB_EVENT_NAME" = pull_request_target &&
          ! grep -qx -e "$PULL_HEAD" -e "parent $PULL_HEAD" <(git rev-parse HEAD && git cat-file commit HEAD)
        then
          echo '::warning title=chainlint::Under pull_request_target the checkout is not the pull request, so its changes are not checked. Run on pull_request instead.'
        fi
        arguments=(--format github-full --color always)
        if test -n "$BASE"; then
          arguments+=(--since "$BASE")
          export GIT_ALTERNATE_OBJECT_DIRECTORIES="$CHAINLINT_HOME/history.git/objects"
        fi
        # xargs splits words and honours quotes, but expands and runs nothing.
        words=$(printf '%s\n' "$OPTIONS" -- "$PATHS" | xargs printf '%s\n')
        while IFS= read -r word; do arguments+=("$word"); done <<<"$words"
        node "$CHAINLINT_HOME/bin/chainlint.js" "${arguments[@]}"
