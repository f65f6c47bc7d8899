FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 AUTHORITY_EDITOR_HOME=/var/lib/authority-editor

COPY requirements.txt /source/
RUN pip install --require-hashes --no-deps --requirement /source/requirements.txt
COPY . /source/
RUN pip install --no-deps /source \
    && useradd --uid 10001 --home-dir "$AUTHORITY_EDITOR_HOME" --no-create-home authority-editor \
    && install -d -o authority-editor -g authority-editor -m 700 "$AUTHORITY_EDITOR_HOME"

USER authority-editor
WORKDIR /var/lib/authority-editor
VOLUME /var/lib/authority-editor
EXPOSE 8000
HEALTHCHECK --interval=15s --start-period=60s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz', timeout=10)"]
CMD ["authority-editor", "serve", "--host", "0.0.0.0"]
