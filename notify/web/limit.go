package web

import (
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const mostVisitors = 50_000

// Limiter gives each visitor a burst of requests, and then one for each interval.
type Limiter struct {
	interval time.Duration
	burst    int

	mutex    sync.Mutex
	visitors map[string]*rate.Limiter
}

// NewLimiter returns a limiter that knows no visitor yet.
func NewLimiter(burst int, interval time.Duration) *Limiter {
	return &Limiter{interval: interval, burst: burst, visitors: map[string]*rate.Limiter{}}
}

// Allow counts a visitor's request, and reports whether it is within the limit.
func (l *Limiter) Allow(visitor string) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.visitors[visitor] == nil {
		if len(l.visitors) == mostVisitors { // a fresh start is cheaper than unbounded memory
			clear(l.visitors)
		}
		l.visitors[visitor] = rate.NewLimiter(rate.Every(l.interval), l.burst)
	}
	return l.visitors[visitor].Allow()
}

// AllowTime lifts the server's time limits for one request, whose sender is known.
func AllowTime(w http.ResponseWriter) {
	control, deadline := http.NewResponseController(w), time.Now().Add(time.Hour)
	_ = control.SetReadDeadline(deadline) // a writer without deadlines has none to lift
	_ = control.SetWriteDeadline(deadline)
}

// Visitor names who is asking: the peer, or the client that a proxy on this machine added to X-Forwarded-For.
func Visitor(r *http.Request) string {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	address := peer.Addr().Unmap()
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	if client, err := netip.ParseAddr(strings.TrimSpace(hops[len(hops)-1])); err == nil && address.IsLoopback() {
		address = client.Unmap()
	}
	if address.Is6() { // one subscriber has a whole /64
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return address.String()
}

// Local reports whether a request comes from this machine, and not through a proxy on it. The Host
// must name this machine too, or a page elsewhere could reach us under a name that it controls.
func Local(r *http.Request) bool {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	host := (&url.URL{Host: r.Host}).Hostname()
	named, _ := netip.ParseAddr(host)
	proxied := r.Header.Get("X-Forwarded-For")+r.Header.Get("Forwarded")+r.Header.Get("X-Real-IP") != ""
	return peer.Addr().Unmap().IsLoopback() && (named.IsLoopback() || host == "localhost") && !proxied
}
